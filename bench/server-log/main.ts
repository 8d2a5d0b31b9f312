/*
 * What a GridFTP server's own log tells of runs whose settings are known, and what is learnt from that log alone.
 * server.log.gz is the source server's log of the idle 1 MiB and 8 MiB runs of ../lab/sweep.csv.
 * Usage: npx tsx bench/server-log/main.ts
 */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { analyze, ingest, loadKnowledge, recommend } from '../../index.js';
import type { TransferRecord } from '../../logs/record.js';
import { readRecords } from '../../logs/store/read.js';
import { inScratch, median } from '../support/measure.js';

const LOG = fileURLToPath(new URL('server.log.gz', import.meta.url));
const FILE_SIZES = [2 ** 20, 2 ** 23];

type Run = Record<
  'start' | 'files' | 'bytes' | 'cc' | 'p' | 'pp' | 'duration_s' | 'throughput_mbps' | 'competing',
  number
>;

const runs = parse<Run>(readFileSync(new URL('../lab/sweep.csv', import.meta.url)), {
  columns: true,
  cast: (text, { header, column }) => (header ? text : column === 'start' ? Date.parse(text) : Number(text)),
}).filter(({ competing, bytes, files }) => competing === 0 && FILE_SIZES.includes(bytes / files));

await inScratch(async (home) => {
  await ingest([LOG], { home, aliases: { 'dst.test': ['10.77.0.2'] } });
  const records: TransferRecord[] = [];
  for await (const chunk of readRecords(home)) records.push(...chunk);
  showAgreement(records);
  await analyze({ home });
  const knowledge = await loadKnowledge(home);
  console.table(
    FILE_SIZES.map((size) => {
      const query = { source: 'src.test', destination: 'dst.test', files: 100, bytes: 100 * size };
      return score(size, recommend(knowledge, query));
    }),
  );
});

function showAgreement(records: TransferRecord[]): void {
  // The sweep's starts are cut to whole seconds, so a record belongs to the last run that began before it.
  const runOf = (record: TransferRecord) => runs.findLast(({ start }) => start <= (record.start ?? 0));
  const whole = records.flatMap((record) => {
    const run = runOf(record);
    return run && run.files === record.files && run.bytes === record.bytes ? [{ run, record }] : [];
  });
  const count = (holds: (pair: (typeof whole)[number]) => boolean): number => whole.filter(holds).length;
  const ratios = whole.map(({ run, record }) => record.throughputMbps / run.throughput_mbps);
  const unseen = whole.map(({ run, record }) => run.duration_s - (record.durationSeconds ?? 0));
  console.table({
    runs: runs.length,
    records: records.length,
    'runs rebuilt whole': whole.length,
    'p right': count(({ run, record }) => record.p === run.p),
    'cc right': count(({ run, record }) => record.cc === Math.min(run.cc, run.files)),
    'throughput over the sweep’s': spread(ratios),
    'seconds that the server does not see': spread(unseen),
  });
  const wrong = whole.filter(({ run, record }) => record.cc !== Math.min(run.cc, run.files));
  console.table(wrong.map(({ run: { files, cc, p, pp }, record }) => ({ files, cc, p, pp, rebuiltCc: record.cc })));
}

function spread(values: number[]): string {
  return `median ${median(values).toFixed(2)}, from ${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`;
}

/** A setting that the sweep did not run is scored as the nearest that it did; of several as near, the slowest. */
function score(size: number, { cc, p, pp }: { cc: number; p: number; pp: number }) {
  const candidates = runs.filter(({ bytes, files }) => bytes / files === size);
  const distance = (run: Run): number =>
    Math.abs(Math.log(run.cc / cc)) + Math.abs(Math.log(run.p / p)) + 0.01 * Math.abs(run.pp - pp);
  const [nearest] = candidates.toSorted((a, b) => distance(a) - distance(b) || a.throughput_mbps - b.throughput_mbps);
  const best = Math.max(...candidates.map((run) => run.throughput_mbps));
  return {
    fileMiB: size / 2 ** 20,
    recommended: [cc, p, pp].join(),
    scoredAs: [nearest?.cc, nearest?.p, nearest?.pp].join(),
    fractionOfBest: Number(((nearest?.throughput_mbps ?? 0) / best).toFixed(2)),
  };
}
