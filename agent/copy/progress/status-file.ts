import { rename, rm, writeFile } from 'node:fs/promises';
import { ownIdentity } from '../../../logs/process-identity.js';
import type { Standing } from '../../../online/eta/running/standing.js';
import type { Outlook } from '../../../online/eta/running/time-left.js';
import { now } from '../clock.js';
import { MOST, type TracedRoute } from '../trace/trace.js';
import { STATUS_VERSION, type Status } from './status.js';

const SAVE_EVERY_SECONDS = 1;

type Work = Standing['waiting'];
type News = Omit<Status, 'version' | 'at' | 'process' | 'routes'>;

/** Keeps a copy's status beside its journal. The copy does not depend on it, so a failed write is passed over. */
export class StatusFile {
  /** The last time left from before any stall, and the work that it was for. */
  private steady: (Work & Pick<Status, 'left'>) | undefined;
  private savedAt = -Infinity;
  private saving: Promise<void> | undefined;

  constructor(
    private readonly path: string,
    private readonly routes: TracedRoute[],
  ) {}

  running(work: Work, { left, isPaused, stalledSeconds }: Outlook): void {
    if (left && stalledSeconds === 0) this.steady = { ...work, left };
    if (this.saving || now() - this.savedAt < SAVE_EVERY_SECONDS) return;
    this.savedAt = now();
    this.saving = this.save({ ...this.newsOf(work), isPaused, stalledSeconds }, true).then(() => {
      this.saving = undefined;
    });
  }

  async stopped(work: Work): Promise<void> {
    await this.saving;
    // What failed was no file, but a folder or a name, and so there is nothing to time.
    if (work.files === 0) return this.remove();
    await this.save({ ...this.newsOf(work), isPaused: false, stalledSeconds: 0 }, false);
  }

  async remove(): Promise<void> {
    await this.saving;
    await rm(this.path, { force: true }).catch(() => {});
  }

  /** Files that were under way at a stop start again, so the work left can be more than it was. */
  private newsOf({ files, bytes }: Work): Pick<News, 'filesLeft' | 'bytesLeft' | 'left'> {
    const { steady } = this;
    const growth = steady ? (steady.bytes > 0 ? bytes / steady.bytes : files / steady.files) : Number.NaN;
    const left =
      steady?.left && Number.isFinite(growth)
        ? {
            seconds: steady.left.seconds * growth,
            lowSeconds: steady.left.lowSeconds * growth,
            highSeconds: steady.left.highSeconds * growth,
          }
        : null;
    return { filesLeft: Math.ceil(files), bytesLeft: Math.round(bytes), left };
  }

  private async save(news: News, isRunning: boolean): Promise<void> {
    const status: Status = {
      version: STATUS_VERSION,
      at: Date.now(),
      process: isRunning ? await ownIdentity() : null,
      routes: this.routes.slice(0, MOST.routes),
      ...news,
    };
    const draft = `${this.path}.tmp`;
    await writeFile(draft, `${JSON.stringify(status)}\n`)
      .then(() => rename(draft, this.path))
      .catch(() => rm(draft, { force: true }))
      .catch(() => {});
  }
}
