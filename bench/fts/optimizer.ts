import { toMbps } from '../../logs/record.js';
import { clamp } from '../../offline/statistics.js';
import { train } from '../../offline/train.js';
import { consult } from '../../online/evidence.js';
import { fts3 } from '../../online/rivals/fts3.js';
import type { FtsDouble } from '../support/fts-double/double.js';
import { isOver } from '../support/fts-double/model.js';

/** The server's clocks run this many times too fast: a real optimizer would make no decision during so short a copy. */
export const TIME_SCALE = 30;
const INTERVAL_SECONDS = 60 / TIME_SCALE;
/** Throughput is taken over five minutes. */
const WINDOW_INTERVALS = 5;
const MOST_STREAMS = 16;

/**
 * Steers the double's link by the reimplemented rule, from its start of 66 connections, until the function given back
 * is called. On a fresh server the rule's streams never reach a transfer, and `setsStreams` is false.
 */
export function startOptimizer(
  fts: FtsDouble,
  files: number,
  bytesMoved: () => number,
  setsStreams: boolean,
): () => void {
  const query = { source: 'src.test', destination: 'dst.test', maxCc: 130, maxStreams: 1e6 };
  const rule = fts3({ intervalSeconds: INTERVAL_SECONDS, streams: 1 })(query, consult(train([]), query));
  let { setting } = rule.start();
  const apply = (unfinished: number): void => {
    const nostreams = setsStreams ? clamp(Math.floor(setting.cc / Math.max(1, unfinished)), 1, MOST_STREAMS) : 1;
    fts.links.set('*', {
      symbolicname: '*',
      source: '*',
      destination: '*',
      min_active: 2,
      max_active: setting.cc,
      nostreams,
    });
  };
  apply(files);

  const totals = [0];
  const timer = setInterval(() => {
    totals.push(bytesMoved());
    const window = totals.slice(-WINDOW_INTERVALS - 1);
    const throughputMbps = toMbps((window.at(-1) ?? 0) - (window[0] ?? 0), WINDOW_INTERVALS * INTERVAL_SECONDS);
    const unfinished = [...fts.jobs.values()].flatMap((job) => job.files.filter((file) => !isOver(file)));
    // The rule holds while the queue is shorter than its limit.
    if (unfinished.filter(({ file_state }) => file_state === 'SUBMITTED').length >= setting.cc && throughputMbps > 0) {
      ({ setting } = rule.observe({ setting, throughputMbps, seconds: INTERVAL_SECONDS, remainingSeconds: Infinity }));
    }
    apply(unfinished.length || files);
  }, INTERVAL_SECONDS * 1000);
  return () => clearInterval(timer);
}
