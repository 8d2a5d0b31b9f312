import { type Setting, streamsOf } from '../../logs/record.js';
import type { Surface } from '../../offline/knowledge.js';
import { bestCandidate } from '../../offline/surface/best-setting.js';
import { type Axes, KNOBS, type Knob } from '../../offline/surface/grid.js';
import { isThin } from '../../offline/thinness.js';
import { type Limits, sameSetting, withinLimits } from '../limits.js';
import { rangeTried } from './coverage.js';
import { estimateMatch, type Match } from './estimate-match.js';
import { predict } from './predict.js';

/** History that stops this many times short of the heuristic, or of the file size, has not looked. */
const FAR = 4;
/** Above this share of the bandwidth there is little left to gain. */
const SATURATED = 0.7;

/** The best setting of a surface within the limits. Where history never looked, the heuristic fills in. */
export function optimumOf(match: Match, surface: Surface, limits: Limits, heuristic: Setting): Setting {
  const estimates = estimateMatch(match, surface, candidateAxes(match, surface, limits, heuristic));
  const allowed = estimates.filter(({ setting }) => sameSetting(setting, withinLimits(setting, limits)));
  const best = bestCandidate(allowed, match.cluster.records);
  if (!best) return heuristic;
  const saturated = Math.exp(best.logMbps) >= SATURATED * (match.link.bandwidthMbps ?? Number.POSITIVE_INFINITY);
  if (saturated) return best.setting;
  const raised = { ...best.setting };
  for (const knob of unexploredKnobs(match, best.setting, limits, heuristic)) {
    raised[knob] = Math.max(raised[knob], heuristic[knob]);
  }
  return withinLimits(raised, limits);
}

/**
 * A level is fitted to a part of the records, and the highest of its many noisy knots is mostly luck. So it keeps the
 * overall optimum unless its own is faster by more than its transfers vary, or as fast with far fewer streams.
 */
export function optimumOfLevel(match: Match, level: Surface, own: Setting, overall: Setting): Setting {
  const [atOwn, atOverall] = [predict(match, level, own), predict(match, level, overall)];
  const isFaster = Math.log(atOwn.mbps / atOverall.mbps) > atOwn.spread;
  return isFaster || FAR * streamsOf(own) <= streamsOf(overall) ? own : overall;
}

/** A maximum lies at a knot, at the peak between them, or where a limit cuts the surface. */
function candidateAxes({ cluster }: Match, { peak }: Surface, limits: Limits, heuristic: Setting): Axes {
  const { knots, ppKnown } = cluster;
  const { maxCc, maxP, maxPp, maxStreams, pinned } = limits;
  const axis = (knob: Knob, limit: number, cuts: number[]) => {
    const fixed = pinned[knob];
    if (fixed !== undefined) return [fixed];
    const highest = Math.min(Math.floor(limit), knots[knob].at(-1) ?? limit);
    const values = [...knots[knob], ...(peak ? [peak[knob]] : []), ...cuts];
    return [...new Set(values.map((value) => Math.min(value, highest)))];
  };
  const streamCuts = (others: number[]) => others.map((other) => Math.max(1, Math.floor(maxStreams / other)));
  const cc = axis('cc', maxCc, streamCuts(pinned.p === undefined ? knots.p : [pinned.p]));
  return { cc, p: axis('p', maxP, streamCuts(cc)), pp: ppKnown ? axis('pp', maxPp, []) : [heuristic.pp] };
}

function unexploredKnobs(
  { cluster, neighbour, sizeGap }: Match,
  best: Setting,
  limits: Limits,
  heuristic: Setting,
): Knob[] {
  const fewStreams = streamsOf(best) < streamsOf(heuristic);
  // Small files show nothing of what p does for large ones, nor large files of what cc and pp do for small ones.
  if (!neighbour && sizeGap < -Math.log(FAR)) return ['cc', 'pp'];
  if (!neighbour && sizeGap > Math.log(FAR) && fewStreams) return ['p'];

  const { highest } = rangeTried(cluster);
  if (isThin(cluster)) {
    // Its best is no more than what somebody happened to use, unless it is well below the highest value.
    const untried = (knob: Knob) =>
      (best[knob] === highest[knob] || 2 * best[knob] > highest[knob]) && heuristic[knob] > highest[knob];
    const cc = untried('cc') ? heuristic.cc : best.cc;
    return KNOBS.filter((knob) => untried(knob) && (knob !== 'p' || cc * best.p < streamsOf(heuristic)));
  }
  const stoppedShort = (knob: Knob) => best[knob] >= highest[knob] && heuristic[knob] >= FAR * highest[knob];
  if (stoppedShort('cc')) return fewStreams ? ['cc', 'p', 'pp'] : ['cc', 'pp'];
  const ccIsSpent = best.cc >= Math.min(highest.cc, limits.pinned.cc ?? limits.maxCc);
  return stoppedShort('p') && ccIsSpent && fewStreams ? ['p'] : [];
}
