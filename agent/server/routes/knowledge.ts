import type { Knowledge } from '../../../offline/knowledge.js';
import { siteKnowledgeOf } from '../../remote/site-knowledge.js';
import { type PackedPage, packPage, sendPage } from '../packed-page.js';
import { Refusal } from '../refusal.js';
import type { Route } from '../route.js';

const schema = {
  operationId: 'getKnowledge',
  summary: "All the site's knowledge, for `--server`",
  description: 'Its shape may change with its version. It has an ETag.',
  response: {
    200: { description: 'The knowledge', type: 'object', properties: { version: { type: 'integer' } } },
    304: { description: 'The version in If-None-Match is still in use', type: 'null' },
  },
};

export const knowledge: Route = (app, { knowledge: live, site }) => {
  const pages = new WeakMap<Knowledge, Promise<PackedPage>>();
  app.get('/v1/knowledge', { schema }, async (request, reply) => {
    // Having none must not replace the last good copy that a client keeps.
    if (live.isBehind && live.loads.done === 0) throw new Refusal(503, "The server's knowledge file is damaged");
    const page = pages.get(live.current) ?? packPage(JSON.stringify(siteKnowledgeOf(live.current, site)));
    pages.set(live.current, page);
    return sendPage(request, reply.type('application/json'), await page);
  });
};
