import { existsSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { filesOf, snapshot } from '../../../bench/support/dataset.js';
import { copy } from '../../../index.js';
import { GRIDFTP, gridFtpServer, MiB, stagingFiles, until, workspace } from '../../support/copying.js';
import { startHttpServer } from '../../support/http-server.js';
import { describeWith } from '../../support/requirements.js';

const WAYS = [
  ['local paths', [], async ({ source, destination }) => [`${source}/`, destination]],
  ['HTTP', [], async ({ source, destination }) => [(await startHttpServer(source)).url, destination]],
  [
    'HTTP without keep-alive',
    [],
    async ({ source, destination }) => [
      (await startHttpServer(source, { headers: { connection: 'close' } })).url,
      destination,
    ],
  ],
  ['rclone', ['rclone'], async ({ source, destination }) => [`${source}/`, `:local:${destination}`]],
  [
    'GridFTP',
    GRIDFTP,
    async ({ source, destination }) => {
      const { origin } = await gridFtpServer();
      return [`${origin}${source}/`, `${origin}${destination}/`];
    },
  ],
];

for (const [name, programs, endsOf] of WAYS) {
  describeWith(programs, `a capped copy over ${name}`, () => {
    it('stays under the cap with all its size classes, outlasts a pause, and leaves no records', async () => {
      const space = workspace({ ...filesOf(20, 3000), big: 2 * MiB });
      const [source, destination] = await endsOf(space);
      const warnings = [];
      let mbps = 10;
      const copying = copy({
        source,
        destination,
        home: space.home,
        maxMbps: () => mbps,
        stallSeconds: 1.7,
        onWarning: (message) => warnings.push(message),
      });
      await until(() => stagingFiles(space.destination).length > 0);
      mbps = 0;
      await sleep(1800);
      expect(existsSync(`${space.destination}/big`)).toBe(false);
      mbps = 20;
      const { bytes, seconds, failed } = await copying;
      expect([failed, warnings]).toEqual([[], []]);
      expect((8 * bytes) / 1e6 / (seconds - 1.8)).toBeLessThan(21);
      expect(snapshot(space.destination)).toEqual(snapshot(space.source));
      expect(readdirSync(space.home).sort()).toEqual(['copies', 'traces']);
    });
  });
}

it('stops when it is interrupted during a pause', async () => {
  const { source, destination, home } = workspace({ big: MiB });
  const stopping = new AbortController();
  let mbps = 1;
  const copying = copy({ source: `${source}/`, destination, home, maxMbps: () => mbps, signal: stopping.signal });
  await until(() => stagingFiles(destination).length > 0);
  mbps = 0;
  stopping.abort();
  expect(await copying).toMatchObject({ interrupted: true, files: 0 });
});

it.each([
  [{ maxMbps: 0 }, '--max-mbps: expected a number above 0'],
  [{ maxMbps: 5, ftsEndpoint: 'https://127.0.0.1:1' }, 'FTS3 moves the data itself'],
  [{ maxMbps: 5, tool: 'rclone', toolFlags: ['--bwlimit=1M'] }, '--bwlimit cannot be passed'],
])('refuses %j', async (options, message) => {
  const { source, destination, home } = workspace({ a: 1 });
  await expect(copy({ source: `${source}/`, destination, home, ...options })).rejects.toThrow(message);
});
