const SPACING = 0.7;
const RATES = Float64Array.from({ length: 29 }, (_, node) => Math.exp(3.5 - SPACING * node));
const DECAYS = RATES.map((rate) => Math.exp(-rate));

/**
 * What the whole past adds to the next value under (1 − B)^d. The weight of lag j is
 * sin(πd)/π ∫ exp(−sj) (exp(s) − 1)^d ds, and the trapezoid rule in log s makes that a short sum of exponentials.
 * So a step costs one update for each, and no lag is cut off.
 */
export class LongMemory {
  /** The part of the next value that the past accounts for. */
  carried = 0;
  private readonly weights: Float64Array;
  private readonly sums = new Float64Array(RATES.length);

  constructor(d: number) {
    const factor = (SPACING * Math.sin(Math.PI * d)) / Math.PI;
    this.weights = RATES.map((rate) => factor * rate * Math.expm1(rate) ** d);
  }

  push(value: number): void {
    const { sums, weights } = this;
    let carried = 0;
    for (let node = 0; node < sums.length; node++) {
      const sum = ((sums[node] ?? 0) + value) * (DECAYS[node] ?? 0);
      sums[node] = sum;
      carried += sum * (weights[node] ?? 0);
    }
    this.carried = carried;
  }

  /** Takes the next fractional difference, and gives the value that has it. */
  integrate(difference: number): number {
    const value = this.carried + difference;
    this.push(value);
    return value;
  }

  copyFrom(other: LongMemory): void {
    this.sums.set(other.sums);
    this.carried = other.carried;
  }
}
