import { describe } from 'vitest';
import { slowWayTo } from '../../support/copying.js';
import { startHttpServer } from '../../support/http-server.js';
import { conforms, reachLocally } from './suite.js';

describe('http, from a server', () => {
  conforms('http', async ({ source, destination }, slow) => {
    const { port } = new URL((await startHttpServer(source)).url);
    const reached = slow ? await slowWayTo(Number(port), { rttMs: 20, mbps: 200 }) : port;
    return { from: `http://127.0.0.1:${reached}/`, to: `file://${destination}/` };
  });
});

describe('http, between local paths', () => conforms('http', reachLocally, { isLocal: true }));
