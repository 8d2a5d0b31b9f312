import { createRequire } from 'node:module';
import swagger from '@fastify/swagger';
import { type FastifyInstance, fastify } from 'fastify';
import { type Access, guardAccess } from './access.js';
import { errorHandler } from './errors.js';
import { LIMITS } from './limits.js';
import { limitRates } from './rate-limit.js';
import { REFUSAL_SCHEMA, Refusal } from './refusal.js';
import type { Context, Route } from './route.js';
import { eta } from './routes/eta.js';
import { forecast } from './routes/forecast.js';
import { health } from './routes/health.js';
import { knowledge } from './routes/knowledge.js';
import { metrics } from './routes/metrics.js';
import { openApi } from './routes/openapi.js';
import { paths } from './routes/paths.js';
import { planners } from './routes/planners.js';
import { recommendation } from './routes/recommendation.js';
import { records } from './routes/records.js';
import { report } from './routes/report.js';
import { subscriptions } from './routes/subscriptions.js';
import { traces } from './routes/traces.js';

const ROUTES: Route[] = [
  recommendation,
  eta,
  paths,
  knowledge,
  records,
  traces,
  forecast,
  subscriptions,
  planners,
  report,
  health,
  metrics,
  openApi,
];

export async function createApp(context: Context, access: Access): Promise<FastifyInstance> {
  const onError = errorHandler(context.log);
  const app = fastify({
    bodyLimit: LIMITS.bodyBytes,
    requestTimeout: LIMITS.requestSeconds * 1000,
    // Node's own defaults would let a request take three times as long.
    http: { headersTimeout: LIMITS.requestSeconds * 1000, connectionsCheckingInterval: 1000 },
    frameworkErrors: onError,
    return503OnClosing: false,
    // A misspelt limit must be refused, not dropped.
    ajv: { customOptions: { removeAdditional: false, coerceTypes: true } },
  });
  app.setErrorHandler(onError);
  app.setNotFoundHandler(() => {
    throw new Refusal(404, 'No such route. /openapi.json lists them');
  });
  // Schemas describe the replies and do not filter them, so a reply cannot lose a key that the command prints.
  app.setSerializerCompiler(() => (reply) => JSON.stringify(reply));
  // Any web page may send plain text here without asking first.
  app.removeContentTypeParser('text/plain');
  await limitRates(app);
  guardAccess(app, access);
  await describeRoutes(app, access);
  for (const route of ROUTES) route(app, context);
  return app;
}

async function describeRoutes(app: FastifyInstance, { token }: Access): Promise<void> {
  const { version } = createRequire(import.meta.url)('xfertune/package.json');
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'xfertune', version, description: "A site's knowledge of its transfers" },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: token === null ? [] : [{ token: [] }],
    },
    transform: ({ schema, url }) => ({
      url,
      schema: { ...schema, response: { ...(schema.response as object), default: REFUSAL_SCHEMA } },
    }),
  });
}
