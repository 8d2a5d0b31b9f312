import type { FastifyRequest } from 'fastify';

const LOOPBACK_ADDRESS = /^(?:::1|(?:::ffff:)?127(?:\.\d{1,3}){3})$/;
const LOOPBACK_HOST = /^(?:\[::1\]|127(?:\.\d{1,3}){3}|(?:[\w-]+\.)*localhost\.?)(?::\d+)?$/i;

export const isLoopbackAddress = (address = ''): boolean => LOOPBACK_ADDRESS.test(address);

/** Whether a Host header is one that no outside DNS server can point at this machine. */
export const isLoopbackHost = (host = ''): boolean => LOOPBACK_HOST.test(host);

/** Whether the caller is on this machine, and not behind a proxy that is. */
export const isFromThisMachine = ({ socket, headers }: FastifyRequest): boolean =>
  isLoopbackAddress(socket.remoteAddress) &&
  isLoopbackHost(headers.host) &&
  !(headers.forwarded || headers['x-forwarded-for'] || headers['x-real-ip'] || headers.via);
