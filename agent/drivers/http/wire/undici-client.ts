import { createRequire } from 'node:module';
import type * as undici from 'undici';

/** undici's entry point also loads fetch, WebSocket, caches and mocks, which adds about 0.1 s to every copy. */
export const Client: typeof undici.Client = createRequire(import.meta.url)('undici/lib/dispatcher/client.js');
export type Client = undici.Client;
