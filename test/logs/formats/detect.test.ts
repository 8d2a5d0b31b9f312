import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../logs/input-error.js';
import { loadLog } from '../../../logs/read-log.js';
import { describeWithSharedData, sharedData } from '../../support/requirements.js';
import { fixture, fixtureText, load } from '../support/logs.js';

const LOGS = [
  'native.csv',
  'native.jsonl',
  'sweep.csv',
  'gridftp.log',
  'fts-messages.jsonl',
  'fts-job.json',
  'rucio-events.jsonl',
  'atlas.csv',
  'globus-tasks.json',
  'rclone.jsonl',
];

const learnt = ({ records, files, skipped }) => ({ records, files, skipped });

describe.each(LOGS)('%s', (name) => {
  const text = fixtureText(name);

  it('reads the same in UTF-16, with CR LF and a title, under gzip', async () => {
    const saved = gzipSync(Buffer.from(`\uFEFFMarch\n\n${text}\x1a`.replaceAll('\n', '\r\n'), 'utf16le'));
    expect(learnt(await load(saved))).toEqual(learnt(await loadLog(fixture(name))));
  });

  it('gives sound values or a plain error, and no password, however it is damaged', async () => {
    const junk = fc.string({ unit: fc.constantFrom(...'"\',;\r\n\0{}[]:@e.-09\\= /', 'null', '1e999') });
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), junk), { minLength: 1, maxLength: 3 });
    const survives = async (changes) => {
      let damaged = text;
      for (const [at, removed, added] of changes) damaged = damaged.slice(0, at) + added + damaged.slice(at + removed);
      const log = await loadLog(name, { bytes: Readable.from([Buffer.from(damaged)]) }).catch((error) => error);
      if (log instanceof Error) return log instanceof InputError;
      for (const { throughputMbps } of log.records) expect(throughputMbps > 0 && throughputMbps < Infinity).toBe(true);
      for (const { start, end, bytes } of log.files) expect(start <= end && Number.isSafeInteger(bytes)).toBe(true);
      expect(JSON.stringify(log.rejections)).not.toContain('secret');
    };
    await fc.assert(fc.asyncProperty(edits, survives), { seed: 1, numRuns: 150 });
  });
});

describeWithSharedData('the real samples', () => {
  it.each([
    ['log-samples/gridftp-server.log', 11, 0],
    ['log-samples/fts3-complete.log', 5, 5],
    ['log-samples/fts3-rest-job.json', 0, 1],
    ['log-samples/rucio-transfer-done.json', 1, 0],
    ['log-samples/globus-tasks.json', 1, 0],
    ['log-samples/rclone.ndjson', 1, 0],
    ['lab/server.log', 3378, 0],
  ])('include %s, with %i to learn from and %i to skip', async (name, count, skipped) => {
    const log = await loadLog(join(sharedData, name), { source: 'a', destination: 'b' });
    expect([log.records.length + log.files.length, log.skipped, log.rejections]).toEqual([count, skipped, []]);
  });
});
