import { sumOf } from '../../../offline/statistics.js';
import type { Batch, Piece } from '../driver.js';

const MOST_WATCHED = 512;
/** How many files to look for beyond the last that has appeared. */
const LOOK_AHEAD = 12;

/** One piece, which stands for a few of its neighbours in the list too. */
interface Watched {
  piece: Piece;
  bytes: number;
  /** The fraction written, or null before its file has appeared. */
  done: number | null;
}

export const lengthOf = ({ range, size }: Piece): number => range?.length ?? size ?? 0;

/** An even sample of a batch's pieces. The tool takes its list in order, so only those near the front need a look. */
export class GrowthSample {
  /** True when the last look may not have reached the front. */
  isBehind = false;
  private readonly sample: Watched[];
  private readonly firstRound: number;
  private readonly ahead: number;

  constructor({ pieces, setting }: Pick<Batch, 'pieces' | 'setting'>) {
    const stride = Math.ceil(pieces.length / MOST_WATCHED);
    this.sample = pieces.flatMap((piece, index) =>
      index % stride === 0 ? [{ piece, bytes: sumOf(pieces.slice(index, index + stride), lengthOf), done: null }] : [],
    );
    this.firstRound = Math.ceil(setting.cc / stride);
    // A channel claims a queue of files before it starts on them, which leaves gaps.
    this.ahead = LOOK_AHEAD + Math.ceil((2 * setting.pp) / stride);
  }

  get bytes(): number {
    return Math.floor(sumOf(this.sample, ({ bytes, done }) => bytes * (done ?? 0)));
  }

  /** `sizeOf` gives null for a file that is not there. */
  async look(sizeOf: (url: string) => Promise<number | null>): Promise<void> {
    const end = Math.max(this.front, this.firstRound) + this.ahead * (this.isBehind ? 4 : 1);
    const open = this.sample.slice(0, end).filter(({ done }) => done !== 1);
    await Promise.all(open.map(async (watched) => note(watched, await sizeOf(watched.piece.target))));
    this.isBehind = this.front >= end && end < this.sample.length;
  }

  private get front(): number {
    return this.sample.findLastIndex(({ done }) => done !== null) + 1;
  }
}

function note(watched: Watched, size: number | null): void {
  if (size === null) return;
  const [written, length] = [size - (watched.piece.range?.offset ?? 0), lengthOf(watched.piece)];
  // A size past the piece's end is the work of another piece.
  if (written > length) watched.done ??= 0;
  else watched.done = length === 0 ? 1 : Math.max(0, written / length);
}
