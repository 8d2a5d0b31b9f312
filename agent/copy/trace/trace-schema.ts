import { z } from 'zod';
import { MOST, TRACE_VERSION, type Trace } from './trace.js';

const amount = z.number().min(0).max(1e18);
const seconds = amount.max(1e9);
const name = z.string().max(1000);
const decision = z.object({
  atSeconds: seconds,
  cc: amount,
  p: amount,
  pp: amount,
  reason: z.string().max(MOST.reasonLength),
});

export const traceSchema: z.ZodType<Trace> = z.object({
  version: z.literal(TRACE_VERSION),
  id: z.string().regex(/^\d{8}T\d{9}Z-[0-9a-f]{8}$/),
  start: amount.max(Date.UTC(9999, 0)),
  routes: z.array(z.object({ source: name, destination: name, tool: name.nullable() })).max(MOST.routes),
  outcome: z.enum(['done', 'failed', 'interrupted', 'unfinished']),
  seconds,
  files: amount,
  bytes: amount,
  failed: amount,
  marks: z.array(z.tuple([seconds, amount])).max(MOST.marks),
  decisions: z.array(decision).max(MOST.decisions),
  omittedDecisions: amount,
});
