import { sumOf } from '../../../offline/statistics.js';
import { Z_95 } from '../../evidence/predict.js';
import { drainSeconds, type Luck } from './drain.js';
import { type Pace, paceOf } from './pace.js';
import type { Standing } from './standing.js';
import { Track } from './track.js';

/** A rate over less than this is mostly noise. */
const LEAST_SECONDS = 1;
/** After a class has ended or the cap has changed, the new pace takes over from the old in this time. */
const HANDOVER_SECONDS = 8;
const RECENT_SECONDS = 3;
/** Standard deviations in log time: of any rate's future, of one that is a second old, and of a guess. */
const DOUBT = { future: 0.06, youth: 0.5, sampling: 0.08, guess: 0.6 };
/** Of the cap: a rate that it holds back. */
const AT_CAP = 0.85;

/** A median and its 95% interval. */
export interface Interval {
  seconds: number;
  lowSeconds: number;
  highSeconds: number;
}

export interface Outlook {
  /** Null until there is a rate to go by, and in a pause. */
  left: Interval | null;
  /** Over the last few seconds. */
  bytesPerSecond: number;
  isPaused: boolean;
  /** How long nothing has moved, once that is unusually long. Otherwise 0. */
  stalledSeconds: number;
}

/** The time left of a running copy, from its standings in order of time. */
export class TimeLeft {
  private track: Track | undefined;
  private latest: Standing | undefined;
  private recent: { seconds: number; bytes: number }[] = [];
  /** When, on the track's clock, the present classes began to share the present cap. */
  private since = 0;
  private earlier: Pace | null = null;
  private pace: Pace | null = null;
  private cap = Infinity;

  observe(standing: Standing): Outlook {
    const track = this.follow(standing);
    const isPaused = standing.capBytesPerSecond === 0;
    const { stalledSeconds } = track;
    const left = isPaused ? null : this.estimate(standing, track);
    return {
      // The longer a stall has lasted, the longer it is likely to go on.
      left: left && {
        ...left,
        seconds: left.seconds + stalledSeconds,
        highSeconds: left.highSeconds + 10 * stalledSeconds,
      },
      bytesPerSecond: this.recentRate(standing),
      isPaused,
      stalledSeconds,
    };
  }

  private follow(standing: Standing): Track {
    const before = this.latest;
    this.latest = standing;
    const cap = standing.capBytesPerSecond === 0 ? this.cap : (standing.capBytesPerSecond ?? Infinity);
    if (!this.track || !before || before.waiting.files !== standing.waiting.files) {
      this.track = new Track(standing);
      [this.since, this.earlier, this.pace, this.recent] = [0, null, null, []];
    } else if (busyIn(before) !== busyIn(standing) || cap !== this.cap) {
      this.since = this.track.marks.at(-1)?.at ?? 0;
      const best = this.earlier && (this.pace?.seconds ?? 0) < HANDOVER_SECONDS / 2 ? this.earlier : this.pace;
      this.earlier = best && underCap(best, this.cap, cap);
    }
    this.cap = cap;
    this.track.add(standing);
    this.pace = paceOf(this.track.marks, this.since);
    return this.track;
  }

  private estimate(standing: Standing, track: Track): Interval | null {
    const { classes } = standing;
    const age = track.marks.at(-1)?.at ?? 0;
    const measured = age - this.since >= LEAST_SECONDS ? this.pace : null;
    const old = this.earlier ?? (measured ? null : expectedPace(standing));
    const [from, to] = [old ?? measured, measured ?? old];
    if (!from || !to) return null;
    const weight = Math.min(1, (age - this.since) / HANDOVER_SECONDS);
    const blend = (of: (pace: Pace) => number): number => of(from) ** (1 - weight) * of(to) ** weight;

    const secondsWith = (luck: Luck): number =>
      Math.max(0, blend((pace) => secondsAt(standing, pace, luck)) - track.quietSeconds / 2);
    const [best = 0, usual = 0, worst = 0] = [-1, 0, 1].map(secondsWith);
    const doubt = Math.hypot(
      DOUBT.future,
      (1 - weight) * from.error + weight * to.error,
      DOUBT.youth / Math.max(1, age),
      classes.some(({ sampling, filesLeft }) => sampling && filesLeft > 0) ? DOUBT.sampling : 0,
      (DOUBT.guess * standing.waiting.files) /
        Math.max(1, standing.waiting.files + sumOf(classes, ({ filesLeft }) => filesLeft)),
    );
    // The last batch has to be checked and named.
    const ending = Math.max(0, ...classes.map(({ startSeconds, rttSeconds }) => startSeconds + 4 * rttSeconds));
    const spread = (other: number): number =>
      Math.exp(Math.hypot(Z_95 * doubt, usual > 0 && other > 0 ? Math.log(other / usual) : 0));
    const interval = {
      seconds: usual + ending,
      // A batch, or a gap made up, can be a moment ahead of the cap.
      lowSeconds: Math.max(
        usual / spread(Math.min(best, worst)),
        Math.min(usual, secondsAtCap(standing) - 2 * ending - 1),
      ),
      highSeconds: usual * spread(Math.max(best, worst)) + 3 * ending + 1,
    };
    return Number.isFinite(interval.highSeconds) ? interval : null;
  }

  private recentRate({ seconds, classes }: Standing): number {
    const bytes = sumOf(classes, (each) => each.bytes);
    if (bytes !== this.recent.at(-1)?.bytes) this.recent.push({ seconds, bytes });
    while ((this.recent[2]?.seconds ?? Infinity) <= seconds - RECENT_SECONDS) this.recent.shift();
    const [first] = this.recent;
    return first && seconds > first.seconds ? (bytes - first.bytes) / (seconds - first.seconds) : 0;
  }
}

const busyIn = ({ classes }: Standing): string => classes.map(({ filesLeft }) => filesLeft > 0).join();

function secondsAt(standing: Standing, { perSecond }: Pace, luck: Luck): number {
  const { classes, waiting } = standing;
  const unit = waiting.bytes > 0 && perSecond.some(({ bytes }) => bytes > 0) ? 'bytes' : 'files';
  const later = waiting[unit] && waiting[unit] / sumOf(perSecond, (rate) => rate[unit]);
  return Math.max(drainSeconds(classes, perSecond, luck) + later, secondsAtCap(standing));
}

const secondsAtCap = ({ classes, waiting, capBytesPerSecond }: Standing): number =>
  (waiting.bytes + sumOf(classes, ({ bytesLeft }) => bytesLeft)) / (capBytesPerSecond ?? Infinity);

/** A rate that one cap held back is taken to rise to the next. */
function underCap(pace: Pace, before: number, cap: number): Pace {
  const rate = sumOf(pace.perSecond, ({ bytes }) => bytes);
  if (rate < AT_CAP * before || cap === Infinity || cap <= before) return pace;
  const perSecond = pace.perSecond.map(({ bytes, files }) => ({
    bytes: (bytes * cap) / rate,
    files: (files * cap) / rate,
  }));
  return { ...pace, perSecond, error: DOUBT.guess / 2 };
}

/** What the tuners expect, each of which would have the link to itself. */
function expectedPace({ classes }: Standing): Pace | null {
  const perSecond = classes.map(({ expectedBytesPerSecond, bytesLeft, filesLeft }) => {
    const bytes = (expectedBytesPerSecond ?? Number.NaN) / classes.length;
    return { bytes, files: bytesLeft > 0 ? (bytes * filesLeft) / bytesLeft : 0 };
  });
  return sumOf(perSecond, ({ bytes }) => bytes) > 0 ? { perSecond, seconds: 0, error: DOUBT.guess } : null;
}
