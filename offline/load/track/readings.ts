import type { Sample } from '../../draft-cluster.js';
import type { Cluster } from '../../knowledge.js';
import { DAY_MS } from '../../route/transfers.js';
import { groupBy, meanOf } from '../../statistics.js';
import { unpack } from '../../surface/packing.js';
import { type Reading, slackOf } from './track.js';

const MOST_READINGS = 1000;
/** So the readings of the busiest path still cover ten days. */
const LONGEST_SLOT_MS = 900_000;
/** More in one slot are no better a measure of it. */
const MOST_PER_SLOT = 100;

/** The load that the dated samples of a history met, oldest first. A busy path's are averaged over slots of time. */
export function readingsOf(clusters: [{ cluster: Cluster }, Sample[]][]): Reading[] {
  const each = clusters
    .flatMap(([{ cluster }, samples]) => {
      const usual = unpack(cluster.overall.logMbps);
      const slacks = usual.map((logMbps) => slackOf(Math.exp(logMbps), cluster.best.mbps));
      const latest = samples.slice(-MOST_READINGS * MOST_PER_SLOT).filter(({ dated }) => dated);
      return latest.map(({ day, knot, logMbps }) => ({
        at: Math.round(day * DAY_MS),
        load: (usual[knot] as number) - logMbps,
        slack: slacks[knot] as number,
      }));
    })
    .sort((a, b) => a.at - b.at);
  const spanMs = (each.at(-1)?.at ?? 0) - (each[0]?.at ?? 0);
  const slotMs = each.length > MOST_READINGS ? Math.min(LONGEST_SLOT_MS, spanMs / MOST_READINGS) : 0;
  const slots = [...groupBy(each, ({ at }) => Math.floor(at / Math.max(1, slotMs))).values()].slice(-MOST_READINGS);
  return slots.map((slot) => ({
    // The last, so that no transfer in it is taken for a new one later.
    at: slot.at(-1)?.at ?? 0,
    load: meanOf(slot, ({ load }) => load),
    slack: meanOf(slot, ({ slack }) => slack),
    transfers: slot.length,
  }));
}
