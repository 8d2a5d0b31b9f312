/** How many rules a member's record looks back over. */
const MEMORY = 100;
/** How many rules' worth of evidence the weights rest on at most. More would hand everything to one member. */
const SHARPNESS = 30;

/** Averages the forecasts of some members, each weighted by the likelihood of its recent absolute errors. */
export class Committee {
  private readonly losses: number[] = [];
  private count = 0;

  combine(forecasts: readonly number[]): number {
    const least = Math.min(...this.losses);
    let [sum, weights] = [0, 0];
    for (let member = 0; member < forecasts.length; member++) {
      const loss = this.losses[member];
      const weight = loss ? (least / loss) ** Math.min(this.count, SHARPNESS) : 1;
      sum += weight * (forecasts[member] as number);
      weights += weight;
    }
    return sum / weights;
  }

  score(forecasts: readonly number[], actual: number): void {
    this.count++;
    forecasts.forEach((forecast, member) => {
      const loss = this.losses[member] ?? 0;
      this.losses[member] = loss + (Math.abs(actual - forecast) - loss) / Math.min(this.count, MEMORY);
    });
  }
}
