import { z } from 'zod';
import { saveTrace } from '../../copy/trace/save-trace.js';
import { traceSchema } from '../../copy/trace/trace-schema.js';
import { badField } from '../refusal.js';
import type { Route } from '../route.js';

const schema = {
  operationId: 'postTrace',
  summary: "Store a copy's rate and decisions for the report, for `--server`",
  description: 'A trace replaces an earlier one with its id.',
  body: z.toJSONSchema(traceSchema),
  response: { 200: { description: 'It is stored', type: 'object' } },
};

export const traces: Route = (app, { home }) => {
  // The report's own schema checks it, so that what is stored can be read back.
  app.post('/v1/traces', { schema, validatorCompiler: () => () => true }, async ({ body }) => {
    const { data, error } = traceSchema.safeParse(body);
    if (error) throw badField(error.issues[0]?.path.join('.') || 'body', error.issues[0]?.message ?? 'is not a trace');
    await saveTrace(data, home);
    return {};
  });
};
