import type { Setting } from '../../../logs/record.js';
import type { Piece, Watcher } from '../driver.js';
import { TransferError } from '../transfer-error.js';
import type { FileStatus } from './jobs/status.js';
import { spellTicket, type Ticket } from './jobs/ticket.js';
import { type LinkTime, spanOf } from './link-time.js';
import { objectionTo } from './objections.js';

/** A piece, from when a mover takes it until its outcome. */
export interface Item {
  piece: Piece;
  watcher: Watcher;
  /** Tells its batch. */
  settled(): void;
  /** True once a job of several files has been rejected, and this may be the one at fault. */
  goesAlone?: boolean;
}

export interface Finished {
  item: Item;
  row: FileStatus;
  /** Null if an earlier run submitted it. */
  setting: Setting | null;
}

/** Reports the files that one look has found finished. `stillMoving` is when the others started. */
export function finish(finished: readonly Finished[], linkTime: LinkTime, stillMoving: readonly number[]): void {
  const spans = finished.map(({ row }) => spanOf(row));
  const charges = linkTime
    .charge(
      spans.filter((span) => span !== null),
      stillMoving,
    )
    .values();
  for (const [index, { item, row, setting }] of finished.entries()) {
    const { piece, watcher } = item;
    const size = row.filesize ?? piece.size;
    const seconds: number = spans[index] ? (charges.next().value ?? 0) : 0;
    // Another replica came over another link.
    const isTelling = seconds > 0 && !piece.declared?.replicas.includes(row.source_surl ?? '');
    watcher.timed?.({
      bytes: size ?? 0,
      setting: isTelling ? setting : null,
      start: 1000 * (row.start_time ?? 0),
      seconds,
    });
    watcher.moved(piece, { size, version: piece.version });
    item.settled();
  }
}

export function handOver(items: readonly Item[], ticket: Ticket): void {
  for (const watcher of new Set(items.map((item) => item.watcher))) {
    const pieces = items.filter((item) => item.watcher === watcher).map(({ piece }) => piece);
    watcher.handingOver?.(pieces, spellTicket(ticket));
  }
}

/** Fails an item whose sources should not be given to FTS. The copy loop has asked about its destination. */
export function failIfObjectionable(item: Item): boolean {
  const { source, declared } = item.piece;
  const objection = [source, ...(declared?.replicas ?? [])].map(objectionTo).find(Boolean);
  if (objection) fail(item, new TransferError('permanent', objection));
  return Boolean(objection);
}

export function fail({ piece, watcher, settled }: Item, error: TransferError): void {
  watcher.failed(piece, error);
  settled();
}
