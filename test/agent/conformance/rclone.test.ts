import { REMOTES, withEmptyRcloneConfig } from '../../support/rclone.js';
import { describeWith } from '../../support/requirements.js';
import { conforms, reachLocally } from './suite.js';

const PROGRAMS = { http: ['rclone'], webdav: ['rclone'], sshd: ['rclone', 'sshd', 'ssh-keygen'] };
const SLOW_DOWN = { rttMs: 6, mbps: 200 };
const SLOW_UP = { rttMs: 4, windowBytes: 2 ** 20 };

withEmptyRcloneConfig();

for (const server of ['http', 'sshd']) {
  describeWith(PROGRAMS[server], `rclone, from ${server}`, () => {
    const reach = async ({ source, destination }, slow) => ({
      from: await REMOTES[server](source, slow && SLOW_DOWN),
      to: `${destination}/`,
    });
    conforms('rclone', reach, { filesToInterrupt: server === 'http' ? 100 : 40 });
  });
}

for (const server of ['webdav', 'sshd']) {
  describeWith(PROGRAMS[server], `rclone, to ${server}`, () => {
    const reach = async ({ source, destination }, slow) => ({
      from: `${source}/`,
      to: await REMOTES[server](destination, slow && SLOW_UP),
    });
    conforms('rclone', reach, { wholeFilesOnly: true, keepsNoModes: true, wholeSeconds: true, filesToInterrupt: 40 });
  });
}

describeWith(['rclone'], 'rclone, between local paths', () =>
  conforms('rclone', reachLocally, { isLocal: true, filesToInterrupt: 600 }),
);
