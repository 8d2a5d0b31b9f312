import { delegationOf } from './delegation.js';
import { checkEndpoint } from './endpoint.js';
import { DELEGATION_NEEDED, FtsError } from './fts-error.js';
import { askIdentity, type Identity } from './identity.js';
import { type Call, openSession } from './session.js';

export interface FtsClientOptions {
  endpoint: string;
  /** How long to wait for a silent server. */
  timeoutSeconds?: number;
  /** Where credentials and authorities are named. */
  env?: NodeJS.ProcessEnv;
  /** False for a client that only reads, which has no reason to hand the server a proxy. */
  delegates?: boolean;
}

export interface FtsClient {
  /** With no slash at its end. It holds no secret. */
  endpoint: string;
  identity: Identity;
  /**
   * The JSON of a 2xx reply; anything else rejects with an FtsError. An X.509 proxy is delegated before a job is
   * submitted, and renewed while jobs are watched.
   */
  request(method: 'GET' | 'POST' | 'PUT' | 'DELETE', path: string, call?: Call): Promise<unknown>;
  /** Calls under way reject. */
  close(): Promise<void>;
}

/** Logs in to an FTS3 REST service, with the user's bearer token or X.509 proxy. */
export async function openFtsClient(options: FtsClientOptions): Promise<FtsClient> {
  const { timeoutSeconds = 60, env = process.env, delegates = true } = options;
  const url = checkEndpoint(options.endpoint);
  const endpoint = url.origin + url.pathname.replace(/\/+$/, '');
  const session = await openSession(endpoint, timeoutSeconds, env);
  const identity = await askIdentity(session, endpoint).catch((error) => {
    session.close();
    throw error;
  });
  const hasProxy = 'chain' in (await session.credential());
  const delegation =
    delegates && hasProxy && identity.delegationId ? delegationOf(session, identity.delegationId) : null;

  const request: FtsClient['request'] = async (method, path, call) => {
    const send = (): Promise<unknown> => session.json(method, path, call);
    if (!delegation || method === 'DELETE' || !path.startsWith('/jobs')) return send();
    if (method === 'GET' || path !== '/jobs') {
      // Jobs under way must stay in sight even when the proxy cannot be renewed.
      await unlessAborted(
        delegation.keepFresh().catch(() => {}),
        call?.signal,
      );
      return send();
    }
    await unlessAborted(delegation.keepFresh(), call?.signal);
    return send().catch(async (error) => {
      if (!(error instanceof FtsError) || error.status !== DELEGATION_NEEDED) throw error;
      await unlessAborted(delegation.replace(), call?.signal);
      return send();
    });
  };
  return { endpoint, identity, request, close: async () => session.close() };
}

/** Stops waiting for work that other callers share, and lets it go on. */
function unlessAborted(work: Promise<void>, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
