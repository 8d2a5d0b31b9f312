import { groupBy } from '../../offline/statistics.js';
import { median } from '../support/measure.js';
import { drawContests, drawDrift, type Score } from './charts.js';
import { DRIFT, type Drift } from './experiments.js';
import type { Protocol } from './lab.js';
import type { Run } from './race.js';
import { loadResult } from './results.js';
import { mbpsBetween, streamsAt } from './traces.js';

/** Prints every result that there is, and redraws the charts. */
export async function report(contests: string[]): Promise<void> {
  const scores = contests.flatMap((scenario) => scoresOf(scenario, loadResult<Run[]>(scenario) ?? []));
  for (const [scenario, rows] of groupBy(scores, (score) => score.scenario)) {
    console.log(`\n${scenario}`);
    for (const { name, mbps, ratio, low, high, note } of rows) {
      const figures = `${ratio.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)}) ${mbps.toFixed(0).padStart(4)} Mbps`;
      console.log(`  ${figures}  ${name}  ${note}`);
    }
  }
  await drawContests(scores);

  for (const name of ['main-job', 'agents-gridftp', 'agents-http']) {
    const result = loadResult(name);
    if (result)
      console.log(`\n${name}\n  ${JSON.stringify(result, (key, value) => (key === 'decisions' ? undefined : value))}`);
  }
  for (const protocol of ['gridftp', 'http'] as const) {
    const drift = loadResult<Drift>(`drift-${protocol}`);
    if (drift) await reportDrift(protocol, drift);
  }
}

/** Each contestant's rate as a share of the median of the fastest swept peer. */
function scoresOf(scenario: string, runs: Run[]): Score[] {
  const byName = [...groupBy(runs, ({ name }) => name)];
  const medianOf = (own: Run[]): number => median(own.map(({ mbps }) => mbps));
  const best = Math.max(...byName.filter(([name]) => name.endsWith('best swept')).map(([, own]) => medianOf(own)));
  const scores = byName.map(([name, own]) => {
    const ratios = own.map(({ mbps }) => mbps / best);
    const settings = [...new Set(own.map(({ setting }) => setting))].join('; ');
    const stolen = Math.round(100 * Math.max(...own.map((run) => run.stolen)));
    const note = `n=${own.length}, up to ${stolen}% stolen${own.some(({ finished }) => !finished) ? ', cut off' : ''}  ${settings}`;
    return {
      scenario,
      name,
      mbps: medianOf(own),
      ratio: median(ratios),
      low: Math.min(...ratios),
      high: Math.max(...ratios),
      note,
    };
  });
  return scores.sort((a, b) => b.ratio - a.ratio);
}

async function reportDrift(protocol: Protocol, drift: Drift): Promise<void> {
  console.log(
    `\ndrift-${protocol}: best fixed ${drift.best.loaded.toFixed(0)} Mbps loaded, ${drift.best.idle.toFixed(0)} idle`,
  );
  for (const [name, trace] of Object.entries(drift.traces)) {
    for (const [load, at] of [
      ['loaded', DRIFT.loadAt],
      ['idle', DRIFT.freeAt],
    ] as const) {
      const ratio = mbpsBetween(trace, at + 15, at + 25) / drift.best[load];
      console.log(
        `  ${name}, 15 to 25 s after turning ${load}: ${ratio.toFixed(2)} of the best, on ${streamsAt(trace, at + 20)} streams`,
      );
    }
  }
  await drawDrift(protocol, drift);
}
