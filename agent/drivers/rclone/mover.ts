import { statSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { type Driver, MIN_PART_BYTES, type Mover, type Piece, type Stat, type Watcher } from '../driver.js';
import { inPlaceWhileQuick } from '../local/in-place.js';
import { requireUnchanged } from '../local/mover.js';
import { createSlotMover } from '../slot-mover.js';
import { TransferError } from '../transfer-error.js';
import type { BandwidthLimit } from './bandwidth-limit.js';
import type { Jobs } from './jobs.js';
import { versionAt } from './listing.js';
import { downloadRanges, honoursRanges } from './ranges.js';
import type { Remote } from './remote.js';
import type { Session } from './session.js';
import { copyWhole, type Ends, LARGE, LARGE_BYTES } from './whole-file.js';

/** A file up to this size leaves a web server in one reply, and too quickly for a second look to add much. */
const ONE_REPLY_BYTES = 2 ** 20;

const statFile = inPlaceWhileQuick(
  (path: string) => statSync(path),
  (path) => stat(path),
);

type Seen = Pick<Stat, 'size' | 'version'>;

export interface MoverContext extends Ends {
  session: Session;
  jobs: Jobs;
  limit?: BandwidthLimit;
  driver: Pick<Driver, 'capabilities' | 'source'>;
}

/** Each file is a call to the one rclone, so a new setting takes effect at once. */
export function createMover(context: MoverContext): Mover {
  const { session, source, destination } = context;
  /** Sources whose ranges have been seen to work. */
  const ranged = new Set<string>();
  const isStamped = !destination && (source?.isHttp || source?.options.type === 'webdav');
  let p = 1;

  async function canSplit({ source: url, size }: Piece, signal: AbortSignal): Promise<boolean> {
    if (!source || ranged.has(url)) return true;
    if (await honoursRanges(source, url, size ?? 0, signal)) ranged.add(url);
    return ranged.has(url);
  }

  async function copyPiece(planned: Piece, signal: AbortSignal, watcher: Watcher): Promise<Seen | undefined> {
    await context.limit?.ready(signal);
    // Uploads that ran ahead of their renames would show a rate that the copy does not have.
    if (destination) await session.lookupsBegun();
    const piece = planned.size === null && !isStamped ? { ...planned, ...(await look(context, planned)) } : planned;
    if (planned.size === null && !destination && (piece.size ?? 0) > LARGE_BYTES) throw LARGE;
    const streams = Math.min(p, Math.floor((piece.size ?? 0) / MIN_PART_BYTES));
    const splits = (piece.range !== null || streams > 1) && (await canSplit(piece, signal));
    if (piece.range && !splits) throw new TransferError('unsupported', 'the server does not send parts of files');
    if (splits && source && !destination) {
      await downloadRanges(source, piece, p, signal, watcher);
      return sourceAfter(context, piece);
    }
    const reported = await copyWhole(context, piece, splits ? streams : 1, signal, watcher);
    const seen = await (source && isStamped ? byStamp(context, piece, source) : sourceAfter(context, piece));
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

async function look({ driver }: MoverContext, piece: Piece): Promise<Seen> {
  const { kind, size, version } = await driver.source.stat(piece.source);
  if (kind !== 'file') throw new TransferError('permanent', 'it is not a regular file');
  return { size, version };
}

/** Looks at the source again, unless the copy loop will. */
async function sourceAfter(context: MoverContext, piece: Piece): Promise<Seen | undefined> {
  if (context.driver.capabilities.cheapChecks) return undefined;
  const found = await look(context, piece);
  requireUnchanged(piece, found);
  return found;
}

/** rclone stamps a download with the time that its source had as it began, which spares a look before, or after too. */
async function byStamp(context: MoverContext, piece: Piece, source: Remote): Promise<Seen | undefined> {
  const { size, mtimeMs } = await statFile(fileURLToPath(piece.target));
  const stamp = versionAt(source, mtimeMs);
  const version = piece.version ?? stamp;
  const isAsPlanned = size === (piece.size ?? size) && stamp !== null && stamp === version;
  return size <= ONE_REPLY_BYTES && isAsPlanned ? { size, version } : sourceAfter(context, { ...piece, version });
}
