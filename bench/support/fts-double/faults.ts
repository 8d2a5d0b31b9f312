/** Things that a test has asked to go wrong, each a number of times, for what matches its pattern. */
export class Faults<Detail = true> {
  private readonly planned: { pattern: RegExp; times: number; detail: Detail }[] = [];

  plan(pattern: RegExp, times: number, detail: Detail): void {
    this.planned.push({ pattern, times, detail });
  }

  take(subject: string): Detail | undefined {
    const fault = this.planned.find(({ pattern, times }) => times > 0 && pattern.test(subject));
    if (fault) fault.times--;
    return fault?.detail;
  }
}
