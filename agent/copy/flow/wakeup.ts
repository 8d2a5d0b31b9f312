/** A sleep that an event can cut short, even one that came just before it. */
export class Wakeup {
  private isDue = false;
  private rouse: (() => void) | undefined;

  readonly wake = (): void => {
    this.isDue = true;
    this.rouse?.();
  };

  async wait(seconds: number): Promise<void> {
    if (!this.isDue) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, seconds * 1000);
        this.rouse = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    // Let the events of this turn gather, so that a thousand finished files cost one step.
    await new Promise(setImmediate);
    this.isDue = false;
    this.rouse = undefined;
  }
}
