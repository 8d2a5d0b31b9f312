/** OpenSSH starts to drop logins when ten are under way. */
const LOGINS_AT_ONCE = 6;
const MOST_LANES = 128;
const REST_AFTER_REFUSAL_MS = 10_000;

/**
 * Several names for one remote, each with one call on it at a time. rclone checks a folder on SFTP before every write and
 * rename, under a lock, so on one name a folder takes one file a round trip whatever cc is.
 */
export class Lanes {
  private readonly idle: string[];
  private readonly waiting: ((lane: string) => void)[] = [];
  private opened = 1;
  private opening = 0;
  private attempts = 0;
  private restUntil = 0;

  /** `open` logs in under a further name. */
  constructor(
    first: string,
    private readonly open: (serial: number) => Promise<string>,
  ) {
    this.idle = [first];
  }

  async run<T>(use: (lane: string) => Promise<T>): Promise<T> {
    const lane =
      this.idle.pop() ??
      (await new Promise<string>((resolve) => {
        this.waiting.push(resolve);
        this.grow();
      }));
    try {
      return await use(lane);
    } finally {
      this.release(lane);
    }
  }

  private release(lane: string): void {
    const next = this.waiting.shift();
    if (next) next(lane);
    else this.idle.push(lane);
  }

  private grow(): void {
    const wanted = Math.min(this.waiting.length, LOGINS_AT_ONCE, MOST_LANES - this.opened);
    if (this.opening >= wanted || performance.now() < this.restUntil) return;
    this.opening++;
    void this.open(++this.attempts)
      .then(
        (lane) => {
          this.opened++;
          this.release(lane);
        },
        // The server wants no more logins, and the lanes that are open carry on.
        () => {
          this.restUntil = performance.now() + REST_AFTER_REFUSAL_MS;
        },
      )
      .then(() => {
        this.opening--;
        this.grow();
      });
  }
}
