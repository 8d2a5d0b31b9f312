import { randomBytes } from 'node:crypto';
import { saveTrace } from './save-trace.js';
import { MOST, TRACE_VERSION, type Trace, type TracedRoute } from './trace.js';

const TICK_MS = 250;
const SAVE_EVERY_SECONDS = 60;

type Standing = Pick<Trace, 'seconds' | 'files' | 'bytes'>;
export type Ending = Pick<Trace, 'outcome' | 'failed'> & Partial<Standing>;

/** Keeps the rate and the decisions of a copy for the report, in bounded room. Its failure never stops the copy. */
export class Tracer {
  private readonly start = Date.now();
  private readonly id = `${new Date(this.start).toISOString().replace(/[-:.]/g, '')}-${randomBytes(4).toString('hex')}`;
  private planned: TracedRoute[] = [];
  private readonly recorded = new Map<string, TracedRoute>();
  private readonly decisions: Trace['decisions'] = [];
  private omittedDecisions = 0;
  private marks: Trace['marks'] = [[0, 0]];
  private ticks = 0;
  private ticksPerMark = 1;
  private savedAt = 0;
  private saving: Promise<unknown> = Promise.resolve();
  private ticker: NodeJS.Timeout | undefined;

  constructor(
    private readonly homes: (string | undefined)[],
    private readonly standing: () => Standing,
    private readonly warn: (message: string) => void,
  ) {}

  /** A copy that never begins leaves no trace. */
  begin(routes: TracedRoute[]): void {
    this.planned = routes.slice(0, MOST.routes);
    this.ticker = setInterval(() => this.tick(), TICK_MS).unref();
  }

  /** Records name the endpoints as history does, so their names win. */
  noteRoute({ source, destination, tool }: TracedRoute): void {
    const route = { source, destination, tool };
    if (this.recorded.size < MOST.routes) this.recorded.set(JSON.stringify(route), route);
  }

  decided(decision: Trace['decisions'][number]): void {
    if (this.decisions.length === MOST.decisions) {
      this.decisions.splice(MOST.decisions / 2, 1);
      this.omittedDecisions++;
    }
    this.decisions.push({ ...decision, reason: decision.reason.slice(0, MOST.reasonLength) });
  }

  async close(ending: Ending): Promise<void> {
    clearInterval(this.ticker);
    if (this.ticker) this.save(ending);
    await this.saving;
  }

  private tick(): void {
    const { seconds, bytes } = this.standing();
    if (++this.ticks % this.ticksPerMark === 0) this.marks.push([seconds, bytes]);
    if (this.marks.length >= MOST.marks) {
      this.marks = this.marks.filter((_, index) => index % 2 === 0);
      this.ticksPerMark *= 2;
    }
    if (seconds - this.savedAt < SAVE_EVERY_SECONDS) return;
    this.savedAt = seconds;
    this.save({ outcome: 'unfinished', failed: 0 });
  }

  private save(ending: Ending): void {
    const standing = this.standing();
    const trace: Trace = {
      version: TRACE_VERSION,
      id: this.id,
      start: this.start,
      routes: this.recorded.size > 0 ? [...this.recorded.values()] : this.planned,
      ...standing,
      ...ending,
      marks: [...this.marks, [standing.seconds, standing.bytes]],
      decisions: [...this.decisions],
      omittedDecisions: this.omittedDecisions,
    };
    this.saving = this.saving
      .then(() => Promise.all(this.homes.map((home) => saveTrace(trace, home))))
      .catch((error: Error) => this.warn(`This copy will be missing from the report: ${error.message}`));
  }
}
