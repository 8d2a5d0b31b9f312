import { homedir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { execa } from 'execa';
import { TransferError } from '../../transfer-error.js';
import { classify } from '../failures.js';
import { firstUsable } from '../first-usable.js';
import type { Wire } from './connection.js';

const PLAIN_WORD = /^(\w[\w.-]*)?$/;

/** Reaches a server through the script that globus-url-copy uses, so that a site's changes to it hold for us too. */
export async function sshWire({ hostname, host, port, username }: URL): Promise<Wire> {
  // The script hands these to ssh unquoted.
  if (!PLAIN_WORD.test(hostname) || !PLAIN_WORD.test(username)) {
    throw new TransferError('fatal', 'an sshftp host or user may hold only letters, digits, dots and dashes');
  }
  const prefixes = [process.env.GLOBUS_LOCATION ?? '/usr', '/usr/local'];
  const script = await firstUsable([
    join(homedir(), '.globus/gridftp-ssh'),
    ...prefixes.flatMap((prefix) => ['share/globus', 'libexec'].map((folder) => join(prefix, folder, 'gridftp-ssh'))),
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
