import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface LinkShape {
  rttMs: number;
  /** Shared by all connections, towards the client. */
  mbps?: number;
  /** What one connection may have unacknowledged, as a TCP window would allow. */
  windowBytes?: number;
}

export interface SlowLink {
  port: number;
  /** Drops each open connection with the given probability. */
  cut(chance?: number, random?: () => number): void;
  close(): void;
}

/** An emulated wide-area link that needs no root: a loopback TCP relay that adds delay, a window and a rate limit. */
export async function startSlowLink(serverPort: number, shape: LinkShape): Promise<SlowLink> {
  const { rttMs, mbps = Infinity, windowBytes = 2 ** 22 } = shape;
  const clients = new Set<Socket>();
  let busyUntil = 0;
  const queueOnLink = (bytes: number): number => {
    busyUntil = Math.max(busyUntil, performance.now()) + (bytes * 8) / (mbps * 1000);
    return busyUntil;
  };

  const relay = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const server = connect({ port: serverPort, host: '127.0.0.1', allowHalfOpen: true, noDelay: true });
    const connectedAt = performance.now() + rttMs;
    clients.add(client);
    forward(client, server, rttMs, windowBytes, () => Math.max(connectedAt, performance.now()));
    forward(server, client, rttMs, windowBytes, queueOnLink);
    server.on('error', () => client.destroy());
    client.on('error', () => {});
    client.on('close', () => {
      clients.delete(client);
      server.destroy();
    });
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');

  const cut = (chance = 1, random = Math.random): void => {
    for (const client of clients) if (random() < chance) client.destroy();
  };
  return {
    port: (relay.address() as AddressInfo).port,
    cut,
    close: () => {
      relay.close();
      cut();
    },
  };
}

function forward(
  from: Socket,
  to: Socket,
  rttMs: number,
  windowBytes: number,
  departure: (bytes: number) => number,
): void {
  let unacknowledged = 0;
  let delivered = Promise.resolve();
  const deliver = (bytes: number, action: () => void): void => {
    const arrival = departure(bytes) + rttMs / 2;
    delivered = delivered.then(async () => {
      const wait = arrival - performance.now();
      if (wait > 0.5) await new Promise((resolve) => setTimeout(resolve, wait));
      if (!to.destroyed) action();
    });
  };
  from.on('data', (chunk) => {
    const acknowledge = (): void => {
      unacknowledged -= chunk.length;
      if (unacknowledged < windowBytes) from.resume();
    };
    unacknowledged += chunk.length;
    if (unacknowledged >= windowBytes) from.pause();
    deliver(chunk.length, () => to.write(chunk, () => setTimeout(acknowledge, rttMs / 2)));
  });
  from.on('end', () => deliver(0, () => to.end()));
}
