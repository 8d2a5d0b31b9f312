import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { execa } from 'execa';
import { firstUsable } from '../../first-usable.js';
import { inGlobusHome } from '../../grid-security.js';
import { TransferError } from '../../transfer-error.js';
import { classify } from '../failures.js';
import type { Wire } from './connection.js';

const SCRIPT_FOLDERS = [
  '/usr/share/globus',
  '/usr/libexec',
  '/usr/local/share/globus',
  '/usr/local/libexec',
  '/etc/grid-security',
];
const PLAIN_WORD = /^(\w[\w.-]*)?$/;

/** Reaches a server through the script that globus-url-copy uses, so that a site's changes to it hold for us too. */
export async function sshWire({ hostname, host, port, username }: URL): Promise<Wire> {
  // The script hands these to ssh unquoted.
  if (!PLAIN_WORD.test(hostname) || !PLAIN_WORD.test(username)) {
    throw new TransferError('fatal', 'an sshftp host or user may hold only letters, digits, dots and dashes');
  }
  const script = await firstUsable([
    inGlobusHome('gridftp-ssh'),
    ...SCRIPT_FOLDERS.map((folder) => join(folder, 'gridftp-ssh')),
  ]);
  if (!script) throw new TransferError('fatal', 'sshftp needs the gridftp-ssh script of libglobus-ftp-client');

  const ssh = execa(script, [`sshftp://${host}`, hostname, port || '22', username], {
    buffer: { stdout: false },
    reject: false,
  });
  const incoming = new PassThrough();
  ssh.stdout.pipe(incoming, { end: false });
  void ssh.then(({ stderr }) => incoming.destroy(classify(stderr || 'ssh closed the connection')));
  return { incoming, write: (text) => ssh.stdin.write(text), destroy: () => ssh.kill() };
}
