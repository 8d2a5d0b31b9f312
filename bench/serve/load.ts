import autocannon from 'autocannon';
import type { RunningServer } from './server.js';

export const CONNECTIONS = 32;

export interface Load {
  perSecond: number;
  p99Ms: number;
  longestMs: number;
  /** Failed connections, timeouts, and any status but 200. */
  errors: number;
  /** The server's own processor time. Unlike the rate, it does not depend on how fast the client is. */
  cpuMicroseconds: number;
}

/** Asks as fast as answers come. Each connection goes round its own share of the routes. */
export async function load(server: RunningServer, routes: string[], seconds: number): Promise<Load> {
  const share = Math.floor(routes.length / CONNECTIONS);
  const cpuBefore = await server.metric('process_cpu_seconds_total');
  const latencies: number[] = [];
  let [clients, refused, firstAt, lastAt] = [0, 0, 0, 0];
  const { errors } = await autocannon({
    url: server.url,
    connections: CONNECTIONS,
    duration: seconds,
    setupClient(client) {
      client.setRequests(routes.slice(clients * share, ++clients * share).map((path) => ({ path })));
      let isFirst = true;
      client.on('response', (status, _, milliseconds) => {
        if (status !== 200) refused++;
        lastAt = performance.now();
        firstAt ||= lastAt;
        // A connection's first request also waits while the client builds the others' requests.
        if (!isFirst) latencies.push(milliseconds);
        isFirst = false;
      });
    },
  });
  const cpuSeconds = (await server.metric('process_cpu_seconds_total')) - cpuBefore;
  const sorted = Float64Array.from(latencies).sort();
  return {
    perSecond: latencies.length / ((lastAt - firstAt) / 1000),
    p99Ms: sorted[Math.floor(0.99 * sorted.length)] ?? NaN,
    longestMs: sorted.at(-1) ?? NaN,
    errors: errors + refused,
    cpuMicroseconds: (1e6 * cpuSeconds) / latencies.length,
  };
}
