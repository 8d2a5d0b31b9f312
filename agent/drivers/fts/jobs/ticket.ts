import { hash, randomUUID } from 'node:crypto';
import type { FtsClient } from '../rest/client.js';
import type { Identity } from '../rest/identity.js';

/** What the server's code has built in, should /whoami not say. */
const USUAL_BASE_ID = '01874efb-4735-4595-bc9c-591aef8240c9';

/** All that is needed to find a job again, or to submit it again without making a second one. */
export interface Ticket {
  jobId: string;
  /** The server derives the job's id from this, and takes each one only once. */
  sid: string;
  endpoint: string;
}

/** The sid is random, since a whole VO shares them, and a later copy of the same files must not meet this one's. */
export function newTicket({ endpoint, identity }: Pick<FtsClient, 'endpoint' | 'identity'>): Ticket {
  const sid = randomUUID();
  return { jobId: jobIdOf(sid, identity), sid, endpoint };
}

export const jobIdOf = (sid: string, { baseId, vos }: Identity): string =>
  uuid5(uuid5(baseId ?? USUAL_BASE_ID, vos[0] ?? ''), sid);

export const spellTicket = ({ jobId, sid, endpoint }: Ticket): string => `${jobId} ${sid} ${endpoint}`;

/** Null for one that is not ours. An id goes into a path, where `all` would mean every job on the server. */
export function readTicket(text: string): Ticket | null {
  const [jobId = '', sid, endpoint] = text.split(' ');
  return isJobId(jobId) && sid && endpoint ? { jobId, sid, endpoint } : null;
}

export const isJobId = (text: unknown): text is string =>
  typeof text === 'string' && /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text);

/** RFC 9562, section 5.5. */
function uuid5(namespace: string, name: string): string {
  const input = Buffer.concat([Buffer.from(namespace.replaceAll('-', ''), 'hex'), Buffer.from(name)]);
  const bytes = hash('sha1', input, 'buffer');
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x50, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return bytes.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
