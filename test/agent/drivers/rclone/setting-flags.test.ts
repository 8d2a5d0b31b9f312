import { execa } from 'execa';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { knobsOf } from '../../../../agent/drivers/rclone/driver.js';
import { settingFlags } from '../../../../agent/drivers/rclone/setting-flags.js';
import { succeed } from '../../../../bench/support/command.js';
import { snapshot } from '../../../../bench/support/dataset.js';
import { MiB, workspace } from '../../../support/copying.js';
import { startHttpServer } from '../../../support/http-server.js';
import { withEmptyRcloneConfig } from '../../../support/rclone.js';
import { describeWith } from '../../../support/requirements.js';

const DOWNLOAD = { sourceScheme: 'rclone', destinationScheme: 'file' };

it('keeps the cutoff and the chunk above zero, and within the share of a stream', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 64 }), fc.integer({ min: 2 ** 16, max: 2 ** 40 }), (p, fileBytes) => {
      const flags = settingFlags({ cc: 1, p, pp: 0 }, { ...DOWNLOAD, fileBytes }, () => 71);
      for (const flag of ['--multi-thread-cutoff', '--multi-thread-chunk-size']) {
        const bytes = 1024 * Number(/^(\d+)K$/.exec(flags[flags.indexOf(flag) + 1])[1]);
        expect(bytes).toBeGreaterThan(0);
        expect(bytes * p).toBeLessThanOrEqual(fileBytes);
      }
    }),
    { seed: 1 },
  );
});

it.each([60, null])('gives version %s no flag that 1.60 lacks', (version) => {
  const flags = settingFlags({ cc: 2, p: 4, pp: 0 }, DOWNLOAD, () => version);
  expect(flags.join(' ')).toBe('--transfers 2 --multi-thread-streams 4 --multi-thread-cutoff 1024K');
});

it('leaves the streams of an upload to rclone', () => {
  const flags = settingFlags({ cc: 32, p: 1, pp: 0 }, { sourceScheme: 'file', destinationScheme: 'rclone' });
  expect(flags.join(' ')).toBe('--transfers 32 --checkers 32');
});

const remote = (...features) => ({ has: (feature) => features.includes(feature) });

it.each([
  ['a download', remote(), null, 60, ['cc', 'p']],
  ['a download from a backend that forbids streams', remote('NoMultiThreading'), null, 71, ['cc']],
  ['a local copy', null, null, 71, ['cc']],
  ['an upload to a backend that takes no chunks', null, remote(), 71, ['cc']],
  ['an upload in chunks', null, remote('OpenChunkWriter'), 64, ['cc', 'p']],
  ['an upload before 1.64', null, remote('OpenWriterAt'), 63, ['cc']],
])('knows the knobs of %s', (_, source, destination, version, knobs) => {
  expect(knobsOf({ source, destination, version })).toEqual(knobs);
});

describeWith(['rclone'], 'recommend --flags', () => {
  withEmptyRcloneConfig();

  it('makes a real rclone use the streams that were recommended', async () => {
    const { source, destination, home } = workspace({ big: 12 * MiB });
    const server = await startHttpServer(source);
    const ends = [`:http,url='${server.url}':`, destination];
    const dataset = ['--files', '1', '--bytes', '12MiB', '--home', home];
    const { p, flags } = JSON.parse(await succeed(['recommend', ...ends, ...dataset, '--flags', '--json']));
    await execa('rclone', ['copy', ...ends, ...flags]);
    expect(p).toBeGreaterThan(4);
    expect(server.requests.filter(({ headers }) => headers.range)).toHaveLength(p);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });
});
