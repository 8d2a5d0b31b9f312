import { adviceOn } from './credentials.js';
import { essential, FtsError } from './fts-error.js';
import { patiently } from './patiently.js';
import type { Session } from './session.js';

/** Who the server takes us for. */
export interface Identity {
  userDn: string;
  vos: string[];
  /** The root of deterministic job ids. */
  baseId: string | null;
  delegationId: string | null;
}

export async function askIdentity(session: Session, endpoint: string): Promise<Identity> {
  const notFts = `${endpoint} does not answer as FTS3 does (its REST port is usually 8446)`;
  const reply = await patiently(() => session.json('GET', '/whoami')).catch(essential(notFts));
  if (typeof reply !== 'object' || reply === null) throw new FtsError('fatal', notFts);
  const { user_dn, vos, base_id, delegation_id, method } = reply as Record<string, unknown>;
  // An anonymous caller gets a 200 too.
  if (method === 'unauthenticated' || user_dn === 'anon') {
    throw new FtsError('fatal', `FTS takes us for an anonymous user (${adviceOn(await session.credential())})`);
  }
  return {
    userDn: textOrNull(user_dn) ?? '',
    vos: [vos].flat().flatMap((vo) => textOrNull(vo) ?? []),
    baseId: textOrNull(base_id),
    delegationId: textOrNull(delegation_id),
  };
}

const textOrNull = (value: unknown): string | null => (typeof value === 'string' && value !== '' ? value : null);
