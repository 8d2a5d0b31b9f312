import { z } from 'zod';
import { InputError } from '../../../logs/input-error.js';
import type { Ends, Network } from '../../../online/network/network.js';
import type { Plan } from '../../../online/plan/plan.js';
import { answerOf } from '../../../online/share/answer.js';
import { FAIRNESSES, ROUTINGS } from '../../../online/share/requests.js';
import type { Schedule, ShareProblem } from '../../../online/share/schedule.js';
import { type DeclaredNetwork, networkSchema } from '../../network/schema.js';
import { openSolver } from '../../network/solver.js';
import { type Dataset, directLinks, withRates } from '../../network/with-rates.js';
import type { PlanJob } from '../../plan/plan-job.js';
import { datasetOf, directPairs, planRequestSchema } from '../../plan/request.js';
import { defaultTimeLimit } from '../../plan/solve-plan.js';
import { requestsSchema } from '../../share/requests.js';
import { checkedBody, checkedField, UNCHECKED } from '../checked-body.js';
import { LIMITS } from '../limits.js';
import { badField, Refusal } from '../refusal.js';
import type { Route } from '../route.js';
import { solverQueue } from '../solver-queue.js';

const network = networkSchema.optional().describe('Without it: direct links, at the rates of history');

const planBody = z.strictObject({
  request: planRequestSchema,
  network,
  timeLimitSeconds: z.number().min(0).max(LIMITS.planSeconds).optional(),
});

const shareBody = z.strictObject({
  request: requestsSchema,
  network,
  routing: z.enum(ROUTINGS).optional(),
  fairness: z.enum(FAIRNESSES).optional(),
  slots: z.int().min(1).optional(),
  compact: z.boolean().optional(),
});

const optionsFor = (command: string, operationId: string, summary: string, body: z.ZodType) => ({
  ...UNCHECKED,
  schema: {
    operationId,
    summary,
    body: z.toJSONSchema(body, { io: 'input' }),
    response: { 200: { description: `The JSON of \`${command}\``, type: 'object' } },
  },
});

/** They only work out answers. Nothing posted is opened, fetched or copied. */
export const planners: Route = (app, { knowledge, site, stopping }) => {
  const planner = openSolver<PlanJob, Plan>('../../plan/plan-job', import.meta.url);
  const sharer = openSolver<ShareProblem, Schedule>('../../share/share-job', import.meta.url);
  app.addHook('onClose', () => Promise.all([planner.close(), sharer.close()]));
  const solve = solverQueue(stopping);

  function networkOf(declared: DeclaredNetwork | undefined, pairs: Ends[], dataset?: Dataset): Network {
    const { links, groups, sites = [] } = declared ?? directLinks(pairs);
    if (links.filter(({ mbps }) => mbps === undefined).length > LIMITS.linksWithoutRate) {
      throw badField('network', `expected at most ${LIMITS.linksWithoutRate} links without mbps`);
    }
    const withoutUrls = sites.map(({ name, storageBytes }) => ({ name, storageBytes }));
    return checkedField('network', () =>
      withRates({ links, groups, sites: withoutUrls }, knowledge.current, site, dataset),
    );
  }

  app.post(
    '/v1/plan',
    optionsFor('plan', 'postPlan', 'Plan a transfer from many sources', planBody),
    async ({ body }, reply) => {
      const { request, ...posted } = checkedBody(planBody, body);
      const timeLimitSeconds = posted.timeLimitSeconds ?? Math.min(defaultTimeLimit(request), LIMITS.planSeconds);
      const network = networkOf(posted.network, directPairs(request), datasetOf(request));
      const job = { request, network, timeLimitSeconds };
      const plan = await solve(planner, job, reply).catch(blameRequest);
      if (plan.hops.length > LIMITS.answerEntries)
        throw badField('request', `its plan has over ${LIMITS.answerEntries} hops`);
      return plan;
    },
  );

  app.post(
    '/v1/share',
    optionsFor('share', 'postShare', 'Divide a network fairly', shareBody),
    async ({ body }, reply) => {
      const { request, ...posted } = checkedBody(shareBody, body);
      const network = networkOf(posted.network, request.requests);
      const problem = { ...posted, ...request, network, mostEntries: LIMITS.answerEntries };
      return answerOf(await solve(sharer, problem, reply).catch(blameRequest), posted.compact);
    },
  );
};

function blameRequest(error: unknown): never {
  throw error instanceof InputError ? new Refusal(400, error.message, 'request') : error;
}
