import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A server that shows the wire: `onRequests(paths, socket)` gets the requests that arrived together. */
export async function startRawServer(onRequests) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    socket.setNoDelay().on('error', () => {});
    socket.on('data', (text) => {
      const paths = Array.from(`${text}`.matchAll(/^GET \/(\S*)/gm), ([, path]) => path);
      onRequests(paths, socket);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { url: `http://127.0.0.1:${server.address().port}/`, sockets };
}

export const replyWith = (body, headers = '') =>
  `HTTP/1.1 200 OK\r\ncontent-length: ${body.length}\r\n${headers}\r\n${body}`;
