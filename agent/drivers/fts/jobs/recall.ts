import { TransferError } from '../../transfer-error.js';
import type { Server } from './server.js';
import { inRequests, noJobs, readJobs } from './status.js';
import { readTicket } from './ticket.js';
import { hasEnded, isWindingDown } from './verdict.js';

const LOOKS = 6;
const SECONDS_BETWEEN_LOOKS = 1;

/** Cancels the jobs behind some tickets, and gives their transfers a few seconds to stop and clear up. */
export async function recall(server: Server, tickets: readonly string[]): Promise<void> {
  let ids = tickets.flatMap((ticket) => readTicket(ticket)?.jobId ?? []);
  for (const some of inRequests(ids)) {
    await server.persist((client) => client.request('DELETE', `/jobs/${some.join(',')}`).catch(noJobs));
  }
  for (let look = 0; look < LOOKS && ids.length > 0; look++) {
    if (look > 0) await server.rest(SECONDS_BETWEEN_LOOKS);
    const statuses = await readJobs(server, ids);
    const running = ids.filter((id) => !hasEnded(statuses.get(id)?.job_state ?? 'CANCELED'));
    if (running.length > 0) throw new TransferError('permanent', `FTS did not cancel job ${running.join(', ')}`);
    ids = ids.filter((id) => statuses.get(id)?.files.some((file) => isWindingDown(file)));
  }
}
