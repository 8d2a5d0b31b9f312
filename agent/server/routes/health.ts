import type { Route } from '../route.js';

const schema = {
  operationId: 'getHealth',
  summary: 'Whether the server is up',
  security: [],
  response: { 200: { description: 'It is', type: 'object', properties: { status: { type: 'string', enum: ['ok'] } } } },
};

export const health: Route = (app) => {
  app.get('/healthz', { schema }, () => ({ status: 'ok' }));
};
