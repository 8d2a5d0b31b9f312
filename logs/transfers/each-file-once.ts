import { counterpartsAmong, type FindCounterpart } from './counterparts.js';
import { type FileLine, joinedOrigins, WITNESS } from './file-line.js';
import { CLOCK_SKEW_MS, isNameless } from './same-file.js';

/** What becomes of a line depends on no line that starts further from it than this. */
export const MATCHING_REACH_MS = 2 * CLOCK_SKEW_MS;

/** One line for each transfer of a file. Takes lines in order of start, then of id, then of age. */
export async function* eachFileOnce(
  chunks: AsyncIterable<FileLine[]> | Iterable<FileLine[]>,
): AsyncGenerator<FileLine[]> {
  let window: FileLine[] = [];
  let decided = 0;
  let carriedOver = 0;
  for await (const lines of chunks) {
    for (const line of lines) {
      const previous = window.at(-1);
      if (previous?.id === line.id && previous.start === line.start) window[window.length - 1] = merged(previous, line);
      else window.push(line);
    }
    // The window is indexed afresh each time, so it has to be mostly new.
    if (window.length <= 4 * carriedOver) continue;
    const horizon = (window.at(-1)?.start ?? 0) - MATCHING_REACH_MS;
    const ready = window.findLastIndex(({ start }) => start < horizon) + 1;
    yield decide(window, decided, ready);
    const stale = window.findLastIndex(({ start }) => start < horizon - MATCHING_REACH_MS) + 1;
    window = window.slice(stale);
    decided = ready - stale;
    carriedOver = window.length;
  }
  yield decide(window, decided, window.length);
}

/** A line read again may be whole this time, or come with other options. */
const merged = (earlier: FileLine, later: FileLine): FileLine => ({
  ...later,
  source: later.source ?? earlier.source,
  destination: later.destination ?? earlier.destination,
  tool: later.tool ?? earlier.tool,
  user: later.user ?? earlier.user,
  job: later.job ?? earlier.job,
  p: later.p ?? earlier.p,
  bufferBytes: later.bufferBytes ?? earlier.bufferBytes,
  bandwidthMbps: later.bandwidthMbps ?? earlier.bandwidthMbps,
  rttMs: later.rttMs ?? earlier.rttMs,
  origins: joinedOrigins(earlier.origins, later.origins),
});

function decide(window: FileLine[], from: number, to: number): FileLine[] {
  const lines = window.slice(from, to);
  const witnesses = Object.values(WITNESS).filter((each) => window.some(({ witness }) => witness === each));
  if (witnesses.length < 2 || lines.length === 0) return lines;
  const find = counterpartsAmong(window);
  const kept = lines.filter((line) => !witnesses.some((witness) => witness < line.witness && find(line, witness)));
  for (const line of kept) for (const witness of witnesses) if (witness > line.witness) learnFrom(witness, line, find);
  return kept;
}

function learnFrom(witness: number, line: FileLine, find: FindCounterpart): void {
  const other = find(line, witness);
  if (!other) return;
  line.origins = joinedOrigins(line.origins, other.origins);
  // A file that went to several places at once resembles each of their lines.
  const isItsDestination = () => find(other, line.witness)?.destination === line.destination;
  if (witness === WITNESS.destination && isNameless(line.destination) && isItsDestination()) {
    line.destinationsOwnName = other.destination;
  }
}
