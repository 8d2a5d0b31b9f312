// A replay, not a live run: does a copy that starts from the load forecast do better than one that starts from the median?
import type { TransferRecord } from '../../logs/record.js';
import { DAY_MS } from '../../offline/route/transfers.js';
import { meanOf, median } from '../../offline/statistics.js';
import { train } from '../../offline/train.js';
import { consult, type Evidence } from '../../online/evidence.js';
import { withRecentLoad } from '../../online/forecast/load/recent-load.js';
import { withinLimits } from '../../online/limits.js';
import { type Dataset, datasetsOf, nearestCell } from '../../online/replay/datasets.js';
import { SAMPLE_SECONDS } from '../../online/replay/replay-copy.js';
import { xfertuneTuner } from '../../online/tuners/xfertune.js';
import { CAMPAIGNS, loadCampaign, round } from './campaigns.js';

const COPY_SECONDS = 300;
const MOST_SAMPLES = 12;
/** A copy starts at one logged run in this many. */
const STRIDE = 5;
/** How old the newest record is that the forecast has seen, at least. */
const LAGS = { 'just now': 0, '1 hour': 3_600_000, '12 hours': 43_200_000 };

type Dated = TransferRecord & { start: number };

const logs = await Promise.all(CAMPAIGNS.map(loadCampaign));
const all: Record<string, Start[]> = {};
for (const [index, name] of CAMPAIGNS.entries()) {
  const starts = replay(logs.filter((_, other) => other !== index).flat(), logs[index] as TransferRecord[]);
  console.log(name);
  console.table(tableOf(starts));
  for (const [row, some] of Object.entries(starts)) all[row] = [...(all[row] ?? []), ...some];
}
console.log('All three');
console.table(tableOf(all));

const blacklight = await loadCampaign('SBData');
const half = blacklight.length >> 1;
console.log('Blacklight, its second half from its first');
console.table(tableOf(replay(blacklight.slice(0, half), blacklight.slice(half))));

function replay(training: TransferRecord[], campaign: TransferRecord[]): Record<string, Start[]> {
  const analysed = train(training);
  const records = after(Math.max(...analysed.histories.map(({ newestAt = 0 }) => newestAt)), campaign);
  const datasets = datasetsOf(records).filter(({ cells }) => cells.length > 1);
  const places = new Map(
    datasets.flatMap((dataset) => dataset.runs.map(({ record }, run) => [record, { dataset, run }])),
  );
  const copies = records.filter((record, index) => index % STRIDE === 0 && places.has(record));
  const startAt = (record: Dated, evidenceFor: (dataset: Dataset) => Evidence): Start => {
    const { dataset, run } = places.get(record) as { dataset: Dataset; run: number };
    return startCopy(dataset, run, evidenceFor(dataset));
  };
  const starts = { median: copies.map((record) => startAt(record, ({ query }) => consult(analysed, query))) };
  const forecasts = Object.entries(LAGS).map(([lag, lagMs]) => {
    let [knowledge, seen] = [analysed, 0];
    const hasEnded = (one: Dated | undefined, by: number) => one && one.start + 1000 * (one.durationSeconds ?? 0) <= by;
    const some = copies.map((record) => {
      // A second's grace, since each run starts as the last one ends.
      for (; records[seen] !== record && hasEnded(records[seen], record.start - lagMs + 1000); seen++) {
        knowledge = withRecentLoad(knowledge, records.slice(seen, seen + 1));
      }
      return startAt(record, ({ query }) => consult(knowledge, { ...query, at: record.start }));
    });
    return [`forecast, ${lag}`, some];
  });
  return { ...starts, ...Object.fromEntries(forecasts) };
}

/** Moves a campaign by whole days to follow a time. One whose dates are lost is timed by its runs, end to end. */
function after(time: number, campaign: TransferRecord[]): Dated[] {
  const isDated = campaign.every(({ start }) => start !== null);
  let clock = 0;
  const timed = campaign.map((record) => {
    const start = isDated ? (record.start as number) : clock;
    clock += 1000 * (record.durationSeconds ?? 0);
    return { ...record, start };
  });
  timed.sort((a, b) => a.start - b.start);
  const shift = DAY_MS * Math.ceil((time - (timed[0]?.start ?? 0)) / DAY_MS + 1);
  return timed.map((record) => ({ ...record, start: record.start + shift }));
}

interface Start {
  fromForecast: boolean;
  firstBatch: number;
  accuracy: number | null;
  inBand: boolean;
  samples: number;
}

/** A batch achieves its setting's mean in the campaign, times what the run logged at that moment achieved of its own mean. */
function startCopy({ runs, cells, bestMbps }: Dataset, first: number, evidence: Evidence): Start {
  const tuner = xfertuneTuner(evidence);
  const batchAt = (step: number, wanted: Parameters<typeof nearestCell>[1]) => {
    const { setting, meanMbps } = nearestCell(cells, withinLimits(wanted, evidence.limits));
    const logged = runs[Math.min(first + step, runs.length - 1)] as Dataset['runs'][number];
    const throughputMbps = (meanMbps * logged.record.throughputMbps) / nearestCell(cells, logged.setting).meanMbps;
    return { setting, meanMbps, throughputMbps, seconds: SAMPLE_SECONDS, remainingSeconds: COPY_SECONDS };
  };
  let decision = tuner.start();
  const { expectedMbps, setting } = decision;
  const { meanMbps, throughputMbps } = batchAt(0, setting);
  const band = evidence.history?.beforeSampling(setting);
  let samples = 0;
  while (decision.sampling && samples < MOST_SAMPLES) decision = tuner.observe(batchAt(samples++, decision.setting));
  return {
    fromForecast: Boolean(evidence.history?.forecast),
    firstBatch: meanMbps / bestMbps,
    accuracy: expectedMbps && 1 - Math.abs(expectedMbps - throughputMbps) / throughputMbps,
    inBand: band !== undefined && throughputMbps >= band.lowMbps && throughputMbps <= band.highMbps,
    samples,
  };
}

function tableOf(starts: Record<string, Start[]>): object {
  const rowOf = (some: Start[]) => ({
    copies: some.length,
    'from forecast': round(meanOf(some, ({ fromForecast }) => Number(fromForecast))),
    'first batch / best': round(meanOf(some, ({ firstBatch }) => firstBatch)),
    'its accuracy': round(median(some.map(({ accuracy }) => accuracy))),
    'in band': round(meanOf(some, ({ inBand }) => Number(inBand))),
    samples: round(meanOf(some, ({ samples }) => samples)),
  });
  return Object.fromEntries(Object.entries(starts).map(([row, some]) => [row, rowOf(some)]));
}
