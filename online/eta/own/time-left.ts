import type { Request, Rule } from '../../../logs/rules/rule.js';
import { clamp } from '../../../offline/statistics.js';
import { ErrorQuantiles, ErrorScale } from '../errors.js';
import { type Estimate, type Progress, progressAt } from '../model.js';
import { Committee } from './committee.js';

/** What was expected of a rule before it began. */
export interface Expected {
  queueSeconds: number;
  startUpSeconds: number;
  /** Start-up included. */
  movingSeconds: number;
}

/** Past rules are judged at these shares of their files, and a rule is answered for by the nearest. */
const STAGES = [0.2, 0.5, 0.8];
const LEAST_SECONDS = 0.01;
const FIRST_SCALE = 0.25;

/**
 * The time left of a partly finished rule. It lies between what was expected, the rule's own mean pace, and its pace
 * since the first file ended, weighted as they did for the path's past rules at the same stage.
 */
export class TimeLeft {
  private readonly stages = STAGES.map((share) => ({
    share,
    committee: new Committee(),
    scale: new ErrorScale(FIRST_SCALE),
    quantiles: new ErrorQuantiles(),
    bias: 0,
  }));

  /** Seconds from the making of the rule. Something has finished. */
  predict(request: Request, progress: Progress, expected: Expected | null): Estimate {
    const share = shareDone(request, progress);
    const stage = this.stages[clamp(Math.round((share - 0.2) / 0.3), 0, 2)] as (typeof this.stages)[number];
    const members = forecasts(request, progress, expected);
    const isTried = stage.quantiles.count > 0;
    // With no past rule to go by, its own pace counts for half when a twentieth is done.
    const [before = 0, own = 0] = members;
    const left = isTried
      ? stage.committee.combine(members) + stage.bias
      : before + ((own - before) * share) / (share + 0.05);
    const scale = Math.hypot(stage.scale.value, isTried ? 0 : (own - left) / 2);
    const { elapsedSeconds } = progress;
    const sinceMark = elapsedSeconds - (progress.marks.at(-1)?.seconds ?? 0);
    // A rule that is overdue is not about to end.
    const at = (offset: number): number => {
      const seconds = Math.exp(left + offset);
      return elapsedSeconds + Math.max(seconds - sinceMark, seconds / 4);
    };
    const [low, high] = stage.quantiles.points();
    return { seconds: at(0), lowSeconds: at(low * scale), highSeconds: at(high * scale) };
  }

  learn(rule: Rule, expected: Expected | null): void {
    for (const stage of this.stages) {
      const progress = progressAt(rule, stage.share);
      if (!progress) continue;
      const members = forecasts(rule.request, progress, expected);
      const actual = logOf(rule.seconds - progress.elapsedSeconds);
      const error = actual - stage.committee.combine(members) - stage.bias;
      stage.quantiles.add(error / stage.scale.value);
      stage.committee.score(members, actual - stage.bias);
      // Steps of one size find the median.
      stage.bias += (Math.sign(error) * stage.scale.value) / 20;
      stage.scale.add(error);
    }
  }
}

const shareDone = ({ bytes }: Request, { marks }: Progress): number => (marks.at(-1)?.bytes ?? 0) / bytes;

const logOf = (seconds: number): number => Math.log(Math.max(LEAST_SECONDS, seconds));

/** Of the log of the time from the last mark to the end. */
function forecasts(request: Request, progress: Progress, expected: Expected | null): number[] {
  const [first, last] = [progress.marks[0], progress.marks.at(-1)];
  if (!first || !last) return [];
  const bytesLeft = request.bytes - last.bytes;
  // A wait that is only expected cannot have taken most of the time, as something has been moved.
  const waited = progress.queueSeconds ?? Math.min(expected?.queueSeconds ?? 0, last.seconds / 2);
  const startUp = Math.min(expected?.startUpSeconds ?? 0, (last.seconds - waited) / 2);
  const own = ((last.seconds - waited - startUp) * bytesLeft) / last.bytes;
  const lately =
    last.seconds > first.seconds ? ((last.seconds - first.seconds) * bytesLeft) / (last.bytes - first.bytes) : own;
  const before = expected ? ((expected.movingSeconds - expected.startUpSeconds) * bytesLeft) / request.bytes : own;
  const [a, b, c] = [logOf(before), logOf(own), logOf(lately)];
  return [a, b, c, (a + b) / 2, (a + c) / 2, (a + b + c) / 3];
}
