// A Kalman filter for log(actual / base time) = level + load + Σ line(axis) + line(time of day) + the kind's own effect + noise.
// The level wanders and the load comes and goes, a step for each rule. Variances are in units of the noise's.
import { AXES, DAY_KNOTS, type Features } from './features.js';

export interface Temperament {
  /** The variance that each rule adds to the load. */
  restlessness: number;
  /** The variance of the lines, before any rule: how wrong the base's shape may be. */
  shapeDoubt: number;
}

const [LEVEL, LOAD, FIRST_KNOT] = [0, 1, 2];
const AXIS_OF_KNOT = AXES.flatMap(({ knots }, axis) => Array<number>(knots).fill(axis));
const SIZE = FIRST_KNOT + AXIS_OF_KNOT.length + DAY_KNOTS;
const NEIGHBOUR_CORRELATION = 0.8;
const LEVEL_DOUBT = 100;
const LEVEL_DRIFT = 0.001;
const LOAD_PERSISTENCE = 0.95;
const KIND_DOUBT = 0.3;
/** Every so many rules, the lines regain a share of their first doubt, so that they follow a path that changes. */
const FORGETTING = { every: 32, share: 0.005 };
/** An error counts for no more than this many times the usual one. */
const OUTLIER = 2.5;

const SHAPE_PRIOR = Float64Array.from({ length: SIZE * SIZE }, (_, at) => {
  const [a, b] = [Math.floor(at / SIZE) - FIRST_KNOT, (at % SIZE) - FIRST_KNOT];
  if (a >= AXIS_OF_KNOT.length) return Number(a === b);
  return a >= 0 && AXIS_OF_KNOT[a] === AXIS_OF_KNOT[b] ? NEIGHBOUR_CORRELATION ** Math.abs(a - b) : 0;
});
const leverage = new Float64Array(SIZE);

export class ResidualFilter {
  private readonly state = new Float64Array(SIZE);
  private readonly covariance: Float64Array;
  private readonly kinds = new Map<number, { effect: number; doubt: number }>();
  private count = 0;
  /** The mean absolute error, in units of its predicted standard deviation. */
  private usualError = 0;
  private lastOutlier = 0;

  constructor(private readonly temperament: Temperament) {
    this.covariance = SHAPE_PRIOR.map((value) => value * temperament.shapeDoubt);
    this.addDoubt(LEVEL, LEVEL_DOUBT);
  }

  /** The part of the correction that all rules share. */
  get level(): number {
    return (this.state[LEVEL] as number) + (this.state[LOAD] as number);
  }

  predict({ knots, weights, kind }: Features): number {
    let sum = this.level + (this.kinds.get(kind)?.effect ?? 0);
    for (let at = 0; at < knots.length; at++) {
      sum += (weights[at] as number) * (this.state[FIRST_KNOT + (knots[at] as number)] as number);
    }
    return sum;
  }

  learn(features: Features, residual: number): void {
    const error = residual - this.predict(features);
    const kind = this.kinds.get(features.kind) ?? { effect: 0, doubt: KIND_DOUBT };
    this.kinds.set(features.kind, kind);
    let variance = this.project(features) + kind.doubt + 1;
    const size = Math.abs(error) / Math.sqrt(variance);
    const excess = this.count < 5 ? 0 : size / (OUTLIER * this.usualError + 1e-9);
    const outlier = excess > 1 ? Math.sign(error) : 0;
    if (outlier !== 0 && outlier === this.lastOutlier) {
      // One outlier is an accident, but two on the same side are a new level.
      this.addDoubt(LEVEL, variance * Math.min(excess ** 2 - 1, LEVEL_DOUBT));
      variance = this.project(features) + kind.doubt + 1;
    } else if (outlier !== 0) {
      variance *= excess;
    }
    this.lastOutlier = outlier;
    this.count++;
    this.usualError += (size / Math.max(1, excess / 2) - this.usualError) / Math.min(this.count, 30);

    kind.effect += (kind.doubt / variance) * error;
    kind.doubt -= kind.doubt ** 2 / variance;
    this.correct(error, variance);
    this.advance();
  }

  /** Sets `leverage` to each state's covariance with the prediction, and gives the prediction's variance. */
  private project({ knots, weights }: Features): number {
    const { covariance } = this;
    for (let at = 0; at < SIZE; at++) leverage[at] = (covariance[at] as number) + (covariance[SIZE + at] as number);
    for (let index = 0; index < knots.length; index++) {
      const row = (FIRST_KNOT + (knots[index] as number)) * SIZE;
      const weight = weights[index] as number;
      for (let at = 0; at < SIZE; at++) (leverage[at] as number) += weight * (covariance[row + at] as number);
    }
    let variance = (leverage[LEVEL] as number) + (leverage[LOAD] as number);
    for (let index = 0; index < knots.length; index++) {
      variance += (weights[index] as number) * (leverage[FIRST_KNOT + (knots[index] as number)] as number);
    }
    return variance;
  }

  private correct(error: number, variance: number): void {
    const { state, covariance } = this;
    for (let row = 0; row < SIZE; row++) {
      const gain = (leverage[row] as number) / variance;
      if (gain === 0) continue;
      (state[row] as number) += gain * error;
      for (let at = 0; at < SIZE; at++) (covariance[row * SIZE + at] as number) -= gain * (leverage[at] as number);
    }
  }

  private advance(): void {
    const { state, covariance, temperament } = this;
    (state[LOAD] as number) *= LOAD_PERSISTENCE;
    for (let at = 0; at < SIZE; at++) {
      (covariance[LOAD * SIZE + at] as number) *= LOAD_PERSISTENCE;
      (covariance[at * SIZE + LOAD] as number) *= LOAD_PERSISTENCE;
    }
    this.addDoubt(LOAD, temperament.restlessness);
    this.addDoubt(LEVEL, LEVEL_DRIFT);
    if (this.count % FORGETTING.every !== 0) return;
    const regained = FORGETTING.share * temperament.shapeDoubt;
    for (let at = 0; at < covariance.length; at++) (covariance[at] as number) += regained * (SHAPE_PRIOR[at] as number);
  }

  private addDoubt(state: number, variance: number): void {
    (this.covariance[state * SIZE + state] as number) += variance;
  }
}
