import { counted } from '../../../online/wording.js';
import { asTransferError, TransferError } from '../../drivers/transfer-error.js';
import { isPending } from '../file-job.js';
import { isHanded } from '../journal/format.js';
import { type Journal, keyOf } from '../journal/journal.js';
import type { Route } from '../route.js';
import type { Receipts } from './receipts.js';

/** Takes over what earlier runs gave to a service. Files that it may still have go first, as they count towards cc. */
export async function reattach(route: Route, journal: Journal, receipts: Receipts): Promise<void> {
  if (journal.pasts.size === 0) return;
  const outdated: string[] = [];
  for (const file of route.files) {
    const key = keyOf(file);
    const past = journal.pasts.get(key);
    journal.pasts.delete(key);
    if (!isPending(file)) continue;
    if (typeof past === 'number' && receipts.accepts(file, past)) file.state = 'kept';
    else if (isHanded(past) && receipts.accepts(file, past.seal)) file.ticket = past.ticket;
    else if (isHanded(past)) outdated.push(past.ticket);
  }
  route.files = [...route.files.filter(({ ticket }) => ticket), ...route.files.filter(({ ticket }) => !ticket)];
  await recallOrStop(route, outdated);
}

/** Cancels work on files that are no longer part of the copy: another file may now be bound for the same name. */
export async function recallLeftovers(routes: readonly Route[], journal: Journal): Promise<void> {
  // A folder that could not be listed this time may hold files that are still wanted.
  if (routes.some((route) => route.failures.length > 0)) return;
  const tickets = [...journal.pasts.values()].filter(isHanded).map(({ ticket }) => ticket);
  const route = routes.find(({ service }) => service);
  if (route) await recallOrStop(route, tickets);
}

/** When a copy ends early. An interruption cancels its work; after any other stop, the service may as well go on. */
export async function leaveService(route: Route, interrupted: boolean, warn: (message: string) => void): Promise<void> {
  const tickets = route.files.filter(isPending).flatMap(({ ticket }) => ticket ?? []);
  if (tickets.length === 0) return;
  const left = `${route.tool} may still be moving ${counted(tickets.length, 'file')}. The same command reattaches.`;
  if (!interrupted) return warn(left);
  await route.service
    ?.recall([...new Set(tickets)])
    .catch((error) => warn(`Cannot cancel: ${asTransferError(error).message}. ${left}`));
}

async function recallOrStop(route: Route, tickets: string[]): Promise<void> {
  if (tickets.length === 0) return;
  await route.service?.recall([...new Set(tickets)]).catch((error) => {
    const why = `cannot cancel outdated work of an earlier run: ${asTransferError(error).message}`;
    route.patience.stop(new TransferError('fatal', why));
  });
}
