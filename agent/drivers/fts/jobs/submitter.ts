import pLimit from 'p-limit';
import { TransferError } from '../../transfer-error.js';
import { FtsError } from '../rest/fts-error.js';
import { jobBody, type Order, type Terms } from './body.js';
import type { Server } from './server.js';
import { readJobs } from './status.js';
import { isJobId, jobIdOf, newTicket, type Ticket } from './ticket.js';

const SUBMISSIONS_AT_ONCE = 4;
const CONFLICT = 409;
/** With nothing accepted, this many files rejected one by one show that the fault is not in the files. */
const MOST_REJECTIONS = 20;

/** The server has not taken the job, and will not. */
export interface Rejection {
  rejected: TransferError;
}

/** Submits jobs, each at most once however often it has to ask. */
export class Submitter {
  private readonly limit = pLimit(SUBMISSIONS_AT_ONCE);
  private hasAccepted = false;
  private rejections = 0;
  /** False once the server has given a job another id than we worked out. */
  private idsAreKnown = true;

  constructor(
    private readonly server: Server,
    private readonly terms: Terms,
  ) {}

  /**
   * `note` must put a ticket on disk. An `earlier` one, whose job is not to be found, is used again: its submission may
   * yet be on its way. After a rejection of the promise, the job may or may not exist.
   */
  submit(order: Order, note: (ticket: Ticket) => void, earlier?: Ticket): Promise<Ticket | Rejection> {
    return this.limit(async () => {
      const client = await this.server.client();
      if (earlier && earlier.endpoint !== client.endpoint) return { rejected: elsewhere(earlier) };
      const ticket = earlier && earlier.jobId === jobIdOf(earlier.sid, client.identity) ? earlier : newTicket(client);
      this.server.signal.throwIfAborted();
      note(ticket);
      const answer = await this.post(order, ticket);
      if (typeof answer !== 'string') return answer;
      this.hasAccepted = true;
      if (answer === ticket.jobId) return ticket;
      this.idsAreKnown = false;
      note({ ...ticket, jobId: answer });
      return { ...ticket, jobId: answer };
    });
  }

  /** Gives the job's id. */
  private async post(order: Order, { sid, jobId }: Ticket): Promise<string | Rejection> {
    const body = jobBody(order, sid, this.terms);
    try {
      return await this.server.persist(async (client) => idIn(await this.server.submit(client, body)));
    } catch (error) {
      if (!(error instanceof FtsError) || error.status === null) throw error;
      // An earlier try may have landed, whatever this one was told.
      if ((await readJobs(this.server, [jobId])).get(jobId)) return jobId;
      if (error.status === CONFLICT && !this.idsAreKnown) {
        throw new TransferError('fatal', `${error.message}, and there is no telling whether the other job is ours`);
      }
      return { rejected: this.classified(error, order) };
    }
  }

  private classified({ kind, status, message }: FtsError, { pieces }: Order): TransferError {
    // Someone else's job is writing to the same destination, for now.
    if (status === CONFLICT) return new TransferError('transient', message);
    if (pieces.length === 1) this.rejections++;
    const isHopeless = kind === 'fatal' || (!this.hasAccepted && this.rejections >= MOST_REJECTIONS);
    return new TransferError(isHopeless ? 'fatal' : 'permanent', message);
  }
}

function idIn(reply: unknown): string {
  const id = (reply as { job_id?: unknown } | null)?.job_id;
  if (!isJobId(id)) throw new TransferError('transient', 'FTS answered a submission without a job id');
  return id;
}

const elsewhere = ({ jobId, endpoint }: Ticket): TransferError =>
  new TransferError(
    'permanent',
    `an earlier run gave it to ${endpoint}, as job ${jobId}. Once that job is over or cancelled, run again`,
  );
