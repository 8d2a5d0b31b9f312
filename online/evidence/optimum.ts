import { type Setting, streamsOf } from '../../logs/record.js';
import type { Surface } from '../../offline/knowledge.js';
import { bestCandidate, type Candidate, meritOf, slackOf } from '../../offline/surface/best-setting.js';
import { KNOBS, type Knob } from '../../offline/surface/grid.js';
import { isThin } from '../../offline/thinness.js';
import { type Limits, withinLimits } from '../limits.js';
import { candidateTargets } from './candidates.js';
import { rangeTried } from './coverage.js';
import type { Estimates, Targets } from './estimate.js';
import { estimateMatch, type Match } from './estimate-match.js';
import { predict } from './predict.js';

/** History that stops this many times short of the heuristic, or of the file size, has not looked. */
const FAR = 4;
/** Above this share of the bandwidth there is little left to gain. */
const SATURATED = 0.7;

/** The best setting of a surface within the limits. Where history never looked, the heuristic fills in. */
export function optimumOf(match: Match, surface: Surface, limits: Limits, heuristic: Setting): Setting {
  const targets = candidateTargets(match.cluster, surface, limits, heuristic);
  const { records } = match.cluster;
  const best = bestCandidate(shortlist(targets, estimateMatch(match, surface, targets), records), records);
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

/** The few targets, of hundreds, that are about as fast as the best. */
function shortlist({ rows, pp: pps }: Targets, { logMbps, doubt }: Estimates, records: number): Candidate[] {
  let top = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < doubt.length; at++) top = Math.max(top, meritOf(logMbps[at] as number, doubt[at] as number));
  const least = top - slackOf(records);
  const candidates: Candidate[] = [];
  let at = 0;
  for (const { cc, p: ps } of rows) {
    for (const p of ps) {
      for (const pp of pps) {
        const mean = logMbps[at] as number;
        const error = doubt[at++] as number;
        if (meritOf(mean, error) >= least) candidates.push({ setting: { cc, p, pp }, logMbps: mean, doubt: error });
      }
    }
  }
  return candidates;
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
