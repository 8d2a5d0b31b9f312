import { createReadStream, readdirSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { onTestFinished } from 'vitest';

/**
 * Serves a folder on loopback for the current test, with indexes, ranges and ETags.
 *
 * `intercept(request, response, serve)` sees each request and either answers it or calls `serve(overrides)`.
 * Options and overrides: `ranges: false` ignores Range; `headers` adds headers, or removes those set to null;
 * `cutAfter` drops the connection after so many bytes of the body, and `stallAfter` goes silent there.
 * `tls` is the key and certificate for HTTPS.
 */
export async function startHttpServer(folder, { intercept, tls, ...defaults } = {}) {
  const sockets = new Set();
  const served = { url: '', requests: [], connections: 0, peakConnections: 0, openConnections: () => sockets.size };
  const handle = (request, response) => {
    const { method, url, headers, socket } = request;
    served.requests.push({ method, url, headers, port: socket.remotePort });
    const serve = (overrides) => servePath(folder, request, response, { ...defaults, ...overrides });
    return intercept ? intercept(request, response, serve) : serve();
  };
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  server.on('connection', (socket) => {
    sockets.add(socket);
    served.connections++;
    served.peakConnections = Math.max(served.peakConnections, sockets.size);
    for (const event of ['end', 'close']) socket.on(event, () => sockets.delete(socket));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  served.url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}/`;
  return served;
}

function servePath(folder, request, response, options) {
  const { pathname } = new URL(request.url, 'http://localhost');
  const path = join(folder, decodeURIComponent(pathname));
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!found) return response.writeHead(404).end('Not found');
  if (found.isFile()) return serveFile(path, found, request, response, options);
  if (!pathname.endsWith('/')) return response.writeHead(301, { location: `${pathname}/` }).end();
  response.writeHead(200, { 'content-type': 'text/html' }).end(indexOf(path, pathname));
}

function indexOf(path, pathname) {
  const rows = readdirSync(path).map((name) => {
    const found = statSync(join(path, name));
    const href = encodeURIComponent(name) + (found.isDirectory() ? '/' : '');
    return `<a href="${href}">${href}</a>  01-Jan-2026 00:00  ${found.isDirectory() ? '-' : found.size}\n`;
  });
  return `<html><title>Index of ${pathname}</title><pre><a href="../">../</a>\n${rows.join('')}</pre></html>`;
}

function serveFile(path, found, request, response, { ranges = true, headers, cutAfter, stallAfter }) {
  const size = Number(found.size);
  const asked = ranges && /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '');
  const start = asked ? Number(asked[1]) : 0;
  const end = asked?.[2] ? Math.min(Number(asked[2]) + 1, size) : size;
  if (asked && start >= size) return response.writeHead(416, { 'content-range': `bytes */${size}` }).end();
  const head = {
    etag: `"${found.mtimeNs}-${size}"`,
    'last-modified': found.mtime.toUTCString(),
    'content-length': end - start,
    'accept-ranges': ranges ? 'bytes' : null,
    'content-range': asked ? `bytes ${start}-${end - 1}/${size}` : null,
    ...headers,
  };
  response.writeHead(asked ? 206 : 200, Object.fromEntries(Object.entries(head).filter(([, value]) => value !== null)));
  if (request.method === 'HEAD' || end === start) return response.end();

  const limit = cutAfter ?? stallAfter ?? Number.POSITIVE_INFINITY;
  if (limit >= end - start) return pipeline(createReadStream(path, { start, end: end - 1 }), response, () => {});
  const stop = () => cutAfter !== undefined && response.write('', () => request.socket.end());
  response.flushHeaders();
  if (limit === 0) return stop();
  createReadStream(path, { start, end: start + limit - 1 })
    .on('end', stop)
    .pipe(response, { end: false });
}
