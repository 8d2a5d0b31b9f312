import { laneOf, type Request, type Rule } from '../../../logs/rules/rule.js';
import { groupBy, sumOf } from '../../../offline/statistics.js';
import { ByCreation, summariesOf } from '../paper/by-creation.js';

/** The paper's two hours, in bins of 30 s. */
export const BINS = 240;
const BIN_MS = 30_000;
/** The least, median, mean and greatest time; then the files and the bytes of finished, pending and all rules. */
export const CHANNELS = 10;
/** The rule's own files and bytes. */
export const FACTS = 2;

/** Every figure is log(1 + x). */
export interface Inputs {
  series: Float32Array;
  facts: number[];
  lane: string;
}

/** What a network is shown of a path. A log tells only of what has finished, so pending rules count only on request. */
export class Traffic {
  private readonly past = new ByCreation();
  private readonly pending = new Set<Request>();

  constructor(private readonly seesPending: boolean) {}

  created(request: Request): void {
    if (this.seesPending) this.pending.add(request);
  }

  finished(rule: Rule): void {
    this.pending.delete(rule.request);
    this.past.add(rule);
  }

  inputsFor(request: Request): Inputs {
    const from = request.createdAt - BINS * BIN_MS;
    const binOf = ({ createdAt }: Request) => Math.floor((createdAt - from) / BIN_MS);
    const finished = groupBy(this.past.between(from, request.createdAt), (rule) => binOf(rule.request));
    const pending = groupBy([...this.pending], binOf);
    const series = new Float32Array(BINS * CHANNELS);
    for (const bin of new Set([...finished.keys(), ...pending.keys()])) {
      if (bin < 0 || bin >= BINS) continue;
      const rules = finished.get(bin) ?? [];
      const done = rules.map((rule) => rule.request);
      const waiting = pending.get(bin) ?? [];
      const values = [...summariesOf(rules), ...sizeOf(done), ...sizeOf(waiting), ...sizeOf([...done, ...waiting])];
      series.set(
        values.map((value) => Math.log1p(value || 0)),
        bin * CHANNELS,
      );
    }
    return { series, facts: sizeOf([request]).map(Math.log1p), lane: laneOf(request) };
  }
}

const sizeOf = (requests: Request[]): number[] => [
  sumOf(requests, ({ files }) => files ?? 0),
  sumOf(requests, ({ bytes }) => bytes),
];
