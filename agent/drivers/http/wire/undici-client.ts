import { createRequire } from 'node:module';
import type * as undici from 'undici';

const load = createRequire(import.meta.url);

/** undici's entry point also loads fetch, WebSocket, caches and mocks, which adds about 0.1 s to every copy. */
export const Client: typeof undici.Client = load('undici/lib/dispatcher/client.js');
export type Client = undici.Client;
export const Pool: typeof undici.Pool = load('undici/lib/dispatcher/pool.js');
export type Pool = undici.Pool;
