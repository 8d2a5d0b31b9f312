import { sendPage } from '../packed-page.js';
import { cachedReport } from '../report-cache.js';
import type { Route } from '../route.js';

const schema = {
  operationId: 'getReport',
  summary: 'The page that `xfertune report` writes',
  response: { 200: { description: 'The report', content: { 'text/html': { schema: { type: 'string' } } } } },
};

export const report: Route = (app, context) => {
  const latest = cachedReport(context);
  app.get('/', { schema }, async (request, reply) => {
    const page = await latest();
    // The page holds the rest of its policy, but this part works only as a header.
    reply.type('text/html; charset=utf-8').header('content-security-policy', "frame-ancestors 'none'");
    return sendPage(request, reply, page);
  });
};
