import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { join } from 'node:path';

/** Serves the subfolders of a folder from memory on loopback, each with an index. */
export async function startFileServer(root: string): Promise<Server> {
  const pages = new Map<string, Buffer | string>();
  for (const folder of readdirSync(root)) {
    const names = readdirSync(join(root, folder));
    const links = names.map((name) => `<a href="${name}">${name}</a>`);
    pages.set(`/${folder}/`, `<html><title>Index of /${folder}/</title><pre>${links.join('\n')}</pre></html>`);
    for (const name of names) pages.set(`/${folder}/${name}`, readFileSync(join(root, folder, name)));
  }
  const server = createServer((request, response) => {
    const page = pages.get(request.url ?? '');
    response.statusCode = page === undefined ? 404 : 200;
    response.setHeader('content-type', typeof page === 'string' ? 'text/html' : 'application/octet-stream');
    response.end(page);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
