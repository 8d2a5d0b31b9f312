import { essential, FtsError, noneIfMissing } from './fts-error.js';
import { RENEW_PROXY } from './proxy-file.js';
import type { Session } from './session.js';

/** The proxy that the server holds, and moves our files with. */
export interface Delegation {
  /** Renews it if it runs low. */
  keepFresh(): Promise<void>;
  /** For when the server has said that it will not do, whatever we thought. */
  replace(): Promise<void>;
}

const HOUR_MS = 3_600_000;
// The first two are the official client's; the third is the server's rule.
const [LIFETIME_MS, RENEW_BELOW_MS, LEAST_TO_SUBMIT_MS] = [7 * HOUR_MS, 2 * HOUR_MS, HOUR_MS];

export function delegationOf(session: Session, id: string): Delegation {
  const path = `/delegation/${encodeURIComponent(id)}`;
  let heldUntil: number | undefined;
  let last: Promise<unknown> = Promise.resolve();

  async function renew(): Promise<void> {
    const proxy = await session.credential();
    if (!('chain' in proxy)) return;
    heldUntil ??= terminationOf(await session.json('GET', path).catch(noneIfMissing));
    const expires = Math.min(Date.now() + LIFETIME_MS, proxy.expires);
    if (heldUntil > Date.now() + RENEW_BELOW_MS) return;
    if (Math.max(heldUntil, expires) < Date.now() + LEAST_TO_SUBMIT_MS) {
      throw new FtsError('fatal', `FTS wants a proxy with an hour left, and ${proxy.origin} has less; ${RENEW_PROXY}`);
    }
    if (expires <= heldUntil) return;
    const [{ signProxy }, request] = await Promise.all([
      import('./sign-proxy.js'),
      session.text('GET', `${path}/request`),
    ]);
    await session.text('PUT', `${path}/credential`, await signProxy(request, proxy, expires));
    heldUntil = expires;
  }

  /** Requests that are made together share one delegation. */
  function inTurn(step: () => Promise<void>): Promise<void> {
    const turn = last.then(step).catch(essential('cannot delegate the proxy'));
    last = turn.catch(() => {});
    return turn;
  }

  return {
    keepFresh: () => inTurn(renew),
    replace: () =>
      inTurn(() => {
        heldUntil = 0;
        return renew();
      }),
  };
}

/** FTS writes UTC with no zone. */
function terminationOf(reply: unknown): number {
  const time = String((reply as { termination_time?: unknown } | null)?.termination_time);
  return Date.parse(/(Z|[+-]\d\d:?\d\d)$/.test(time) ? time : `${time}Z`) || 0;
}
