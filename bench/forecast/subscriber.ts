import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { createInterface } from 'node:readline';

/** Subscribes to a server's stream, and reads its first line. */
export async function subscribe(url: string, options: object) {
  const headers = { 'content-type': 'application/json' };
  const sent = request(`${url}/v1/subscriptions`, { method: 'POST', headers }).end(JSON.stringify(options));
  const [reply] = (await once(sent, 'response')) as [IncomingMessage];
  const lines = createInterface({ input: reply })
    .on('error', () => {})
    [Symbol.asyncIterator]();
  const next = async () => JSON.parse((await lines.next()).value ?? 'null');
  const first = await next();
  const post = (body: string) => fetch(`${url}/v1/subscriptions/${first.id}`, { method: 'POST', headers, body });
  return { reply, first, next, post, leave: () => reply.on('error', () => {}).destroy() };
}
