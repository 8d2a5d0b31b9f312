import { Counter, collectDefaultMetrics, Gauge, Histogram } from 'prom-client';
import { pathKey } from '../../../offline/knowledge.js';
import type { Context, Route } from '../route.js';

const BUCKETS_SECONDS = [0.001, 0.01, 0.1, 1, 10];

const schema = {
  operationId: 'getMetrics',
  summary: 'Metrics for Prometheus',
  response: { 200: { description: 'The text format', content: { 'text/plain': { schema: { type: 'string' } } } } },
};

export const metrics: Route = (app, context) => {
  const { metrics: registry } = context;
  collectDefaultMetrics({ register: registry });
  // Gauges whose names end in _total, which promtool rejects.
  for (const kind of ['handles', 'requests', 'resources']) registry.removeSingleMetric(`nodejs_active_${kind}_total`);
  watchKnowledge(context);

  const durations = new Histogram({
    name: 'xfertune_http_request_duration_seconds',
    help: 'Requests, by the time taken to answer them',
    labelNames: ['route', 'status'],
    buckets: BUCKETS_SECONDS,
    registers: [registry],
  });
  // Labels come from the server's own routes. Nothing that a caller sends can add a series.
  app.addHook('onResponse', (request, reply, done) => {
    durations.observe(
      { route: request.routeOptions.url ?? 'other', status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });

  app.get('/metrics', { schema }, async (_, reply) => reply.type(registry.contentType).send(await registry.metrics()));
};

function watchKnowledge({ knowledge, metrics: registry }: Context): void {
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name: `xfertune_knowledge_${name}`,
      help,
      registers: [registry],
      collect() {
        this.set(read());
      },
    });
  gauge('records', 'Records behind the knowledge in use', () => knowledge.current.records);
  gauge('paths', 'Paths that it knows', () => new Set(knowledge.current.histories.map(pathKey)).size);
  gauge('analyzed_timestamp_seconds', 'When it was made, or 0', () => (knowledge.current.analyzedAt ?? 0) / 1000);
  gauge('file_unusable', '1 while the knowledge file is damaged or gone', () => Number(knowledge.isBehind));
  new Counter({
    name: 'xfertune_knowledge_loads_total',
    help: 'Times that a new knowledge file was read',
    labelNames: ['outcome'],
    registers: [registry],
    collect() {
      this.reset();
      for (const [outcome, count] of Object.entries(knowledge.loads)) this.inc({ outcome }, count);
    },
  });
}
