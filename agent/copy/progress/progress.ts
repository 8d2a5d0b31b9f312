import { toMbps } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import type { Standing } from '../../../online/eta/running/standing.js';
import { type Outlook, TimeLeft } from '../../../online/eta/running/time-left.js';
import { isPending, totalBytesLeft } from '../file-job.js';
import type { Flow } from '../flow/flow.js';
import type { Route } from '../route.js';
import type { CopyControls } from '../types.js';
import type { StatusFile } from './status-file.js';

const INTERVAL_MS = 200;

type Work = Standing['waiting'];

/** Follows a copy, and tells its caller and other processes how far it has come and how long it has left. */
export class Progress {
  /** Finished by this run. */
  files = 0;
  private readonly timeLeft = new TimeLeft();
  private routes: readonly Route[] = [];
  private readonly waiting = new Map<Route, Work>();
  private planned: Work = { files: 0, bytes: 0 };
  private underWay: { route: Route; flows: readonly Flow[] } | undefined;
  private earlierBytes = 0;
  private statusFile: StatusFile | undefined;
  private ticker: NodeJS.Timeout | undefined;

  constructor(
    private readonly listeners: Pick<CopyControls, 'onProgress' | 'onStanding'>,
    private readonly elapsed: () => number,
  ) {}

  get bytes(): number {
    return this.earlierBytes + sumOf(this.underWay?.flows ?? [], ({ arrived }) => arrived);
  }

  begin(routes: readonly Route[], statusFile: StatusFile): void {
    for (const route of routes) this.waiting.set(route, workOf(route));
    this.planned = together([...this.waiting.values()]);
    this.routes = routes;
    this.statusFile = statusFile;
    this.ticker = setInterval(() => this.tick(), INTERVAL_MS).unref();
  }

  follow(route: Route, flows: readonly Flow[]): void {
    this.earlierBytes = this.bytes;
    this.waiting.delete(route);
    this.underWay = { route, flows };
  }

  async close(isWhole: boolean): Promise<void> {
    clearInterval(this.ticker);

    if (isWhole) return this.statusFile?.remove();
    const files = this.routes.flatMap((route) =>
      route.files.filter((file) => isPending(file) || file.state === 'failed'),
    );
    await this.statusFile?.stopped({ files: files.length, bytes: totalBytesLeft(files) });
  }

  private tick(): void {
    const standing = this.standing();
    this.listeners.onStanding?.(standing);
    const outlook = this.timeLeft.observe(standing);
    const left = together([
      standing.waiting,
      ...standing.classes.map((each) => ({ files: each.filesLeft, bytes: each.bytesLeft })),
    ]);
    this.statusFile?.running(left, outlook);
    this.show(outlook);
  }

  private standing(): Standing {
    return {
      seconds: this.elapsed(),
      classes: this.underWay?.flows.map(({ standing }) => standing) ?? [],
      waiting: together([...this.waiting.values()]),
      capBytesPerSecond: this.underWay?.route.cap?.bytesPerSecond ?? null,
    };
  }

  private show({ left, bytesPerSecond, stalledSeconds }: Outlook): void {
    const { files, bytes, planned } = this;
    const byFilesDone = Math.round((bytes * planned.files) / Math.max(1, files));
    this.listeners.onProgress?.({
      files,
      totalFiles: planned.files,
      bytes,
      totalBytes: Math.max(bytes, Math.round(planned.bytes) || (files && byFilesDone)),
      throughputMbps: toMbps(bytesPerSecond, 1),
      secondsLeft: left?.seconds ?? null,
      lowSecondsLeft: left?.lowSeconds,
      highSecondsLeft: left?.highSeconds,
      stalledSeconds: stalledSeconds || undefined,
      settings: this.underWay?.flows.flatMap(({ ended, setting }) => (ended ? [] : (setting ?? []))) ?? [],
    });
  }
}

function workOf({ files }: Route): Work {
  const pending = files.filter(isPending);
  return { files: pending.length, bytes: totalBytesLeft(pending) };
}

const together = (works: readonly Work[]): Work => ({
  files: sumOf(works, ({ files }) => files),
  bytes: sumOf(works, ({ bytes }) => bytes),
});
