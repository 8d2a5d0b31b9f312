import type { FastifyRequest } from 'fastify';
import { ftsLinkConfig } from '../../fts-link-config.js';
import { recommend } from '../../recommend.js';
import { recommendWithFlags } from '../../recommend-with-flags.js';
import { isFromThisMachine } from '../loopback.js';
import { RecentAnswers } from '../recent-answers.js';
import { badField } from '../refusal.js';
import type { Context, Route } from '../route.js';
import { answerAbout, TRANSFER_PARAMETERS, type TransferParameters } from '../transfer-parameters.js';

const integer = (description: string) => ({ type: 'integer', description });
const orNull = (type: string, description: string) => ({ type: [type, 'null'], description });

const schema = {
  operationId: 'getRecommendation',
  summary: 'The best setting for a transfer, and the throughput to expect',
  querystring: {
    type: 'object',
    required: ['source', 'destination'],
    additionalProperties: false,
    properties: {
      ...TRANSFER_PARAMETERS,
      flags: { type: 'boolean', description: "Add the setting as the tool's own flags" },
      linkConfig: { type: 'boolean', description: 'With tool=fts: give the link configuration instead' },
    },
  },
  response: {
    200: {
      description: 'What `xfertune recommend --json` prints',
      type: 'object',
      required: ['reason'],
      properties: {
        cc: integer('Files in flight'),
        p: integer('Streams per file'),
        pp: integer('Pipelining depth; 0 is off'),
        throughputMbps: orNull('number', 'The median to expect. Null where nothing supports a figure'),
        lowMbps: orNull('number', 'The bottom of a 95% band'),
        highMbps: orNull('number', 'Its top'),
        basis: { type: 'string', enum: ['history', 'nearest-cluster', 'heuristic'] },
        reason: { type: 'string', description: 'What the answer rests on, for a person' },
        stale: { type: 'boolean', description: 'Whether the knowledge is older than the site allows' },
        analyzedAt: orNull('string', 'When the knowledge was made'),
        newestRecordAt: orNull('string', 'The start of the latest transfer behind the answer'),
        flags: { type: 'array', items: { type: 'string' }, description: 'With flags=true' },
        linkConfig: { type: 'object', description: 'With linkConfig=true' },
      },
    },
  },
};

type Parameters = TransferParameters & { flags?: boolean; linkConfig?: boolean };

type Request = FastifyRequest<{ Querystring: Parameters }>;

export const recommendation: Route = (app, context) => {
  const recent = new RecentAnswers();
  app.get<{ Querystring: Parameters }>('/v1/recommendation', { schema }, (request, reply) => {
    // Only this machine may ask about its local paths.
    const question = `${isFromThisMachine(request)} ${request.url}`;
    reply.type('application/json; charset=utf-8');
    return recent.to(question, context.knowledge.current, () => reply.serialize(answer(request, context)) as string);
  });
};

function answer(request: Request, context: Context): object {
  const { flags, linkConfig, tool } = request.query;
  if (!linkConfig) return answerAbout(request, context, flags ? recommendWithFlags : recommend);
  if (flags || tool !== 'fts') throw badField('linkConfig', 'needs tool=fts, and does not go with flags');
  return answerAbout(request, context, ftsLinkConfig);
}
