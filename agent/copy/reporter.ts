import { type Setting, type TransferRecord, toMbps } from '../../logs/record.js';
import { type BatchLog, openBatchLog } from '../../logs/store/batch-log.js';
import { displayed, endpointOf } from '../location.js';
import { redact, secretsIn } from '../secrets.js';
import { now } from './clock.js';
import { isPending, totalBytesLeft } from './file-job.js';
import type { Flow } from './flow/flow.js';
import { Progress } from './progress/progress.js';
import { StatusFile } from './progress/status-file.js';
import type { Route } from './route.js';
import type { Settings } from './settings.js';
import type { TracedRoute } from './trace/trace.js';
import { type Ending, Tracer } from './trace/tracer.js';
import type { CopyDecision, CopyFailure, CopyResult } from './types.js';

/** Everything that leaves a copy passes through here: progress, decisions, warnings, records and the result. */
export class Reporter {
  private readonly startedAt = now();
  private readonly decisions: CopyDecision[] = [];
  private readonly progress: Progress;
  private readonly batchLogs: BatchLog[];
  private readonly tracer: Tracer;
  private ending: Ending = { outcome: 'unfinished', failed: 0 };
  private planned = { files: 0, bytes: 0 };
  private secrets: string[] = [];

  constructor(private readonly settings: Settings) {
    this.progress = new Progress(settings, () => this.elapsed());
    const homes = settings.outbox ? [settings.home, settings.outbox] : [settings.home];
    this.batchLogs = homes.map(openBatchLog);
    const standing = () => ({ seconds: this.elapsed(), files: this.progress.files, bytes: this.progress.bytes });
    this.tracer = new Tracer(homes, standing, (message) => this.warn(message));
  }

  /** Without a `statusPath`, as in a dry run, there is no progress to follow. */
  begin(routes: readonly Route[], statusPath?: string): void {
    const pending = routes.flatMap((route) => route.files.filter(isPending));
    this.planned = { files: pending.length, bytes: Math.round(totalBytesLeft(pending)) };
    const origins = routes.flatMap(({ source, destination }) => [source, destination]);
    this.secrets = secretsIn(origins, this.settings.toolFlags);
    if (!this.settings.dryRun && pending.length > 0) this.tracer.begin(routes.map(namesOf));
    if (statusPath) this.progress.begin(routes, new StatusFile(statusPath, routes.map(namesOf)));
  }

  follow(route: Route, flows: readonly Flow[]): void {
    this.progress.follow(route, flows);
  }

  decided({ cc, p, pp }: Setting, reason: string): void {
    const decision = { atSeconds: this.elapsed(), cc, p, pp, reason };
    this.decisions.push(decision);
    this.tracer.decided({ ...decision, reason: redact(reason, this.secrets) });
    this.settings.onDecision?.(decision);
  }

  warn(message: string): void {
    this.settings.onWarning?.(redact(message, this.secrets));
  }

  record(record: TransferRecord): void {
    this.tracer.noteRoute(record);
    // History is worth less than the copy, which goes on without it.
    for (const log of this.batchLogs) {
      log.append(record).catch((error: Error) => this.warn(`A batch went unrecorded: ${error.message}`));
    }
  }

  fileDone(): void {
    this.progress.files++;
  }

  result(routes: readonly Route[]): CopyResult {
    const failed = routes.flatMap((route) => failuresOf(route, this.settings.dryRun));
    for (const failure of failed) failure.error = redact(failure.error, this.secrets);
    const files = routes.flatMap((route) => route.files);
    const bytes = files.reduce((sum, file) => sum + file.moved, 0);
    const seconds = this.elapsed();
    const result = {
      files: files.filter(({ state }) => state === 'done').length,
      bytes,
      seconds,
      throughputMbps: bytes && toMbps(bytes, seconds),
      decisions: this.decisions,
      failed,
      planned: this.planned,
      interrupted: failed.length > 0 && this.settings.signal?.aborted === true,
    };
    const outcome = result.interrupted ? 'interrupted' : failed.length > 0 ? 'failed' : 'done';
    this.ending = { outcome, failed: failed.length, files: result.files, bytes };
    return result;
  }

  async close(): Promise<void> {
    const isWhole = this.ending.outcome === 'done';
    await Promise.all([
      this.progress.close(isWhole),
      ...this.batchLogs.map((log) => log.close().catch(() => {})),
      this.tracer.close(this.ending),
    ]);
  }

  private elapsed(): number {
    return Math.round((now() - this.startedAt) * 1000) / 1000;
  }
}

const namesOf = ({ source, destination, tool }: Route): TracedRoute => ({
  source: endpointOf(`${source}/`),
  destination: endpointOf(`${destination}/`),
  tool,
});

/** A file counts as failed unless it is known to be whole. */
function failuresOf({ files, failures, patience }: Route, dryRun = false): CopyFailure[] {
  const unfinished = files.filter((file) => file.state === 'failed' || (isPending(file) && !dryRun));
  const stopped: string = patience.signal.reason?.message ?? 'it was not moved';
  return [...failures, ...unfinished.map((file) => ({ path: displayed(file.source), error: file.error ?? stopped }))];
}
