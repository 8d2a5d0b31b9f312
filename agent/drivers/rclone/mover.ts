import { stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { type Driver, MIN_PART_BYTES, type Mover, type Piece, type Stat, type Watcher } from '../driver.js';
import { requireUnchanged } from '../local/mover.js';
import { createSlotMover } from '../slot-mover.js';
import { TransferError } from '../transfer-error.js';
import type { Jobs } from './jobs.js';
import { versionAt } from './listing.js';
import { downloadRanges, honoursRanges } from './ranges.js';
import type { Remote } from './remote.js';
import type { Session } from './session.js';
import { copyWhole, type Ends } from './whole-file.js';

/** A file up to this size leaves a web server in one reply, and too quickly for a second look to add much. */
const ONE_REPLY_BYTES = 2 ** 20;

type Seen = Pick<Stat, 'size' | 'version'>;

export interface MoverContext extends Ends {
  session: Session;
  jobs: Jobs;
  driver: Pick<Driver, 'capabilities' | 'source'>;
}

/** Each file is a call to the one rclone, so a new setting takes effect at once. */
export function createMover(context: MoverContext): Mover {
  const { session, jobs, source, destination } = context;
  /** Sources whose ranges have been seen to work. */
  const ranged = new Set<string>();
  let p = 1;

  async function canSplit({ source: url, size }: Piece, signal: AbortSignal): Promise<boolean> {
    if (!source || ranged.has(url)) return true;
    if (await honoursRanges(source, url, size ?? 0, signal)) ranged.add(url);
    return ranged.has(url);
  }

  async function copyPiece(piece: Piece, signal: AbortSignal, watcher: Watcher): Promise<Seen | undefined> {
    // Uploads that ran ahead of their renames would show a rate that the copy does not have.
    if (destination) await session.lookupsBegun();
    const streams = Math.min(p, Math.floor((piece.size ?? 0) / MIN_PART_BYTES));
    const splits = (piece.range !== null || streams > 1) && (await canSplit(piece, signal));
    if (piece.range && !splits) throw new TransferError('unsupported', 'the server does not send parts of files');
    if (splits && source && !destination) {
      await downloadRanges(source, piece, p, signal, watcher);
      return sourceAfter(context, piece);
    }
    const reported = await copyWhole(jobs, context, piece, splits ? streams : 1, signal, watcher);
    const seen = (source && !destination && (await stampOn(piece, source))) || (await sourceAfter(context, piece));
    watcher.progress(Math.max(0, (seen?.size ?? piece.size ?? 0) - reported));
    return seen;
  }

  const slots = createSlotMover(copyPiece, session.closed);
  return {
    async move(batch, watcher) {
      p = batch.setting.p;
      session.follow(slots, batch.setting.cc);
      await slots.move(batch, watcher);
      batch.signal.throwIfAborted();
    },
  };
}

/** Looks at the source again, unless the copy loop will. */
async function sourceAfter({ driver }: MoverContext, piece: Piece): Promise<Seen | undefined> {
  if (driver.capabilities.cheapChecks) return undefined;
  const found = await driver.source.stat(piece.source);
  if (found.kind !== 'file') throw new TransferError('permanent', 'it is not a regular file');
  requireUnchanged(piece, found);
  return found;
}

/** rclone gives a download the time that its source had as it began, which for a small file spares a request. */
async function stampOn(piece: Piece, source: Remote): Promise<Seen | null> {
  if (!source.isHttp && source.options.type !== 'webdav') return null;
  const { size, mtimeMs } = await stat(fileURLToPath(piece.target));
  const version = versionAt(source, mtimeMs);
  const isAsPlanned = size === (piece.size ?? size) && version === (piece.version ?? version);
  return size <= ONE_REPLY_BYTES && isAsPlanned ? { size, version } : null;
}
