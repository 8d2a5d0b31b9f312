import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type SecureContext } from 'node:tls';
import type { DriverOptions } from '../../driver.js';
import { TransferError } from '../../transfer-error.js';
import { hostOf, portOf } from './proxy.js';
import type { Server } from './server.js';
import { statusError } from './status.js';

export interface Network extends Pick<DriverOptions, 'allowance'> {
  stallMs: number;
  trust(): SecureContext;
}

// Node's default of 250 ms gives up on an address before a long path can answer.
const NEXT_ADDRESS_AFTER_MS = 1000;
const LOOPBACK = /^(127\.|::1$)/;

/** Opens a socket on which to send a server's requests: straight to it, to its proxy, or through a tunnel. */
export async function dial(server: Server, network: Network, signal: AbortSignal): Promise<Socket> {
  const { url, proxy } = server;
  let socket = await connectTcp(server, signal);
  if (proxy?.protocol === 'https:') socket = await secure(socket, proxy, network, signal);
  if (url.protocol === 'http:') return socket;
  if (proxy) await openTunnel(socket, server, signal);
  return secure(socket, url, network, signal);
}

async function connectTcp(server: Server, signal: AbortSignal): Promise<Socket> {
  const peer = server.proxy ?? server.url;
  const socket = connect({
    host: hostOf(peer),
    port: portOf(peer),
    noDelay: true,
    autoSelectFamilyAttemptTimeout: NEXT_ADDRESS_AFTER_MS,
    signal,
  });
  let began = performance.now();
  socket.on('error', reportedElsewhere).once('lookup', () => {
    began = performance.now();
  });
  await once(socket, 'connect');
  // A proxy or a local relay accepts at once, however far away the server is.
  if (!server.proxy && !LOOPBACK.test(socket.remoteAddress ?? '')) server.sawRoundTrip(performance.now() - began);
  return socket;
}

async function secure(socket: Socket, peer: URL, network: Network, signal: AbortSignal): Promise<Socket> {
  const host = hostOf(peer);
  const secured = connectTls({
    socket,
    host,
    servername: isIP(host) ? undefined : host,
    secureContext: network.trust(),
    ALPNProtocols: ['http/1.1'],
  }).on('error', reportedElsewhere);
  try {
    await once(secured, 'secureConnect', { signal });
    return secured;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_SSL_WRONG_VERSION_NUMBER') throw new TransferError('fatal', `${peer.host} does not speak TLS`);
    if (!secured.authorizationError) throw error;
    throw new TransferError(
      'fatal',
      `cannot verify the certificate of ${peer.host} (${message}); name a private authority with -- --cacert FILE`,
    );
  }
}

async function openTunnel(socket: Socket, server: Server, signal: AbortSignal): Promise<void> {
  const target = `${server.url.hostname}:${portOf(server.url)}`;
  const headers = { host: target, connection: 'keep-alive', ...server.proxyHeaders };
  const asking = request({ method: 'CONNECT', path: target, headers, createConnection: () => socket });
  asking.on('error', reportedElsewhere).end();
  const [{ statusCode = 0, headers: answer }] = (await once(asking, 'connect', { signal })) as [IncomingMessage];
  if (statusCode !== 200) throw statusError('the proxy', statusCode, answer['retry-after'], answer.date);
}

/** Whichever step is waiting hears of an error. Between steps, one with no listener would end the process. */
function reportedElsewhere(): void {}
