import { pathOf } from '../../location.js';
import type { Piece, Watcher } from '../driver.js';
import { TransferError } from '../transfer-error.js';
import type { Jobs, Transferring } from './jobs.js';
import { pathOnRemote, type Remote } from './remote.js';
import type { Session } from './session.js';
import { streamSizes } from './setting-flags.js';

/** With rclone's own encoding of names, which is the one under which it changes none. */
const LOCAL_FS = ":local,copy_links=true,encoding='Slash,Ctl,Del,Dot':/";
/** A file of unknown size that proves larger is worth starting again, in parts. */
export const LARGE_BYTES = 8 * 2 ** 20;
export const LARGE = new TransferError('large', 'it is large enough to move in parts');

/** A local end is null. */
export interface Ends {
  source: Remote | null;
  destination: Remote | null;
}

/** Has rclone copy a file. Gives the bytes that were reported to the watcher on the way. */
export async function copyWhole(
  context: Ends & { session: Session; jobs: Jobs },
  piece: Piece,
  p: number,
  signal: AbortSignal,
  watcher: Watcher,
): Promise<number> {
  const { session, jobs, source, destination } = context;
  const parameters = {
    srcFs: source?.fs ?? LOCAL_FS,
    srcRemote: source ? pathOnRemote(piece.source) : pathOf(piece.source).slice(1),
    dstRemote: destination ? pathOnRemote(piece.target) : pathOf(piece.target).slice(1),
    _config: configFor(context, piece, p),
  };
  let reported = 0;
  const onPoll = ({ bytes, size }: Transferring): Error | undefined => {
    if (piece.size === null && !destination && size > LARGE_BYTES) return LARGE;
    // While a server copies, finishes or hashes a file no bytes move, and rclone's own timeout watches over it.
    const isServersTurn = bytes === size || (bytes === 0 && source?.options.type === destination?.options.type);
    if (bytes > reported || isServersTurn) watcher.progress(Math.max(0, bytes - reported));
    reported = Math.max(reported, bytes);
    return undefined;
  };
  const copyTo = (dstFs: string) => jobs.copyFile({ ...parameters, dstFs }, signal, onPoll);
  await session.connection(() => (destination ? destination.onLane(copyTo) : copyTo(LOCAL_FS)));
  return reported;
}

/** An rclone that lacks one of these passes over it. */
function configFor({ source, destination }: Ends, { size }: Piece, p: number): object {
  const { cutoff, chunk } = streamSizes((size ?? 0) / p);
  return {
    // The target is a staging name: there is nothing to compare it with, and no need for a second one.
    NoCheckDest: !destination?.has('DuplicateFiles'),
    IgnoreTimes: true,
    Inplace: true,
    LowLevelRetries: 1,
    // As on SFTP, where a hash is a command that reads the file again. That is for --verify checksum to ask for.
    ...(source?.has('SlowHash') || destination?.has('SlowHash') ? { IgnoreChecksum: true } : {}),
    MultiThreadStreams: p,
    ...(p > 1 ? { MultiThreadSet: true, MultiThreadCutoff: cutoff, MultiThreadChunkSize: chunk } : {}),
  };
}
