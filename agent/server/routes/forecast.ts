import pLimit from 'p-limit';
import { Piscina } from 'piscina';
import { z } from 'zod';
import { MAX_FIT_VALUES, MAX_STEPS } from '../../../online/forecast/limits.js';
import { parseSpec } from '../../../online/forecast/spec.js';
import { checkedBody, checkedField, UNCHECKED } from '../checked-body.js';
import type runForecast from '../forecast-job.js';
import type { ForecastJob } from '../forecast-job.js';
import { LIMITS } from '../limits.js';
import { badField, Refusal } from '../refusal.js';
import type { Route } from '../route.js';

const IDLE_WORKER_MS = 60_000;

const request = z.strictObject({
  values: z.array(z.number().nullable()).max(MAX_FIT_VALUES).describe('Evenly spaced, oldest first. Null is missing'),
  model: z.string().default('auto'),
  steps: z.int().min(1).max(MAX_STEPS).default(10),
  evaluate: z.boolean().default(false),
});

const schema = {
  operationId: 'postForecast',
  summary: 'Predict the next values of a series',
  body: z.toJSONSchema(request, { io: 'input' }),
  response: { 200: { description: 'The JSON of `forecast`', type: 'object' } },
};

/** Fits run one at a time in a worker, so that they hold up no other route. */
export const forecast: Route = (app, { stopping }) => {
  const worker = new Piscina<ForecastJob, ReturnType<typeof runForecast>>({
    filename: new URL('../forecast-job.js', import.meta.url).href,
    execArgv: [],
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: IDLE_WORKER_MS,
  });
  app.addHook('onClose', () => worker.destroy());
  const inTurn = pLimit(1);

  function run(job: ForecastJob): Promise<ReturnType<typeof runForecast>> {
    if (stopping.aborted) throw new Refusal(503, 'The server is stopping');
    const signal = AbortSignal.timeout(LIMITS.forecastSeconds * 1000);
    return worker.run(job, { signal }).catch((error) => {
      if (!signal.aborted) throw error;
      throw new Refusal(422, `The fit took over ${LIMITS.forecastSeconds} s. Send fewer values, or a smaller model`);
    });
  }

  app.post('/v1/forecast', { schema, ...UNCHECKED }, async ({ body }) => {
    const { values, ...options } = checkedBody(request, body);
    checkedField('model', () => parseSpec(options.model));
    if (inTurn.pendingCount >= LIMITS.waitingForecasts) throw new Refusal(503, 'Too many forecasts are waiting');
    const result = await inTurn(run, { ...options, values: Float64Array.from(values, (value) => value ?? NaN) });
    if ('refusal' in result) throw badField('values', result.refusal);
    return result;
  });
};
