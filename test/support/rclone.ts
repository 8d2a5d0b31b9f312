import { basename, dirname, join } from 'node:path';
import { afterEach, beforeEach, onTestFinished, vi } from 'vitest';
import { startDaemon } from '../../bench/support/daemon.js';
import { SSHD, sftpRemote, sshdArguments } from '../../bench/support/sshd.js';
import { slowWayTo } from './copying.js';
import { scratchFolder } from './scratch.js';

/** Keeps rclone away from the remotes of whoever runs the tests. */
export function withEmptyRcloneConfig() {
  beforeEach(() => void vi.stubEnv('RCLONE_CONFIG', join(scratchFolder(), 'rclone.conf')));
  afterEach(() => void vi.unstubAllEnvs());
}

/** `rclone serve` for the current test. */
export async function rcloneServer(protocol, folder, flags = []) {
  const common = ['--copy-links', '--dir-cache-time=50ms', `--cache-dir=${scratchFolder()}`, ...flags];
  const server = await startDaemon('rclone', (port) => [
    'serve',
    protocol,
    folder,
    `--addr=127.0.0.1:${port}`,
    ...common,
  ]);
  onTestFinished(server.stop);
  return server;
}

const through = (port, shape) => (shape ? slowWayTo(port, shape) : port);

const servedByRclone = (protocol) => async (folder, shape) => {
  const { port } = await rcloneServer(protocol, dirname(folder));
  return `:${protocol},url='http://127.0.0.1:${await through(port, shape)}':${basename(folder)}/`;
};

/** Each serves a folder for the current test, over a slow link if given its shape, and gives the folder as remote:path. */
export const REMOTES = {
  http: servedByRclone('http'),
  webdav: servedByRclone('webdav'),
  async sshd(folder, shape) {
    const state = scratchFolder();
    const server = await startDaemon(SSHD, (port) => sshdArguments(state, `127.0.0.1:${port}`));
    onTestFinished(server.stop);
    return `${sftpRemote(state, '127.0.0.1', await through(server.port, shape))}${folder}/`;
  },
};
