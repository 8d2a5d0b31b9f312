import type { Route } from '../route.js';

const schema = {
  operationId: 'getOpenApi',
  summary: 'This description',
  response: { 200: { description: 'OpenAPI 3.1', type: 'object' } },
};

export const openApi: Route = (app) => {
  app.get('/openapi.json', { schema }, () => app.swagger());
};
