import { InputError } from '../../../logs/input-error.js';
import { MODEL_NAMES } from '../../../online/eta/names.js';
import { type EtaOptions, eta as estimate } from '../../eta/eta.js';
import { parseDuration } from '../../text/values.js';
import { LIMITS } from '../limits.js';
import { badField } from '../refusal.js';
import type { Route } from '../route.js';
import {
  answerAbout,
  inTermsOfParameters,
  sizeOf,
  TRANSFER_PARAMETERS,
  type TransferParameters,
} from '../transfer-parameters.js';

const text = (description: string) => ({
  type: 'string',
  minLength: 1,
  maxLength: LIMITS.parameterCharacters,
  description,
});
const knob = (description: string) => ({ type: 'integer', description: `${description}. By default, as recommended` });
const orNull = (type: string, description: string) => ({ type: [type, 'null'], description });

const schema = {
  operationId: 'getEta',
  summary: 'How long a transfer will take, or has left',
  description: "Without files and bytes, it is about a running or unfinished copy in the server's home.",
  querystring: {
    type: 'object',
    required: ['source', 'destination'],
    additionalProperties: false,
    properties: {
      ...TRANSFER_PARAMETERS,
      cc: knob('Files in flight'),
      p: knob('Streams per file'),
      pp: knob('Pipelining depth'),
      doneBytes: text('How much has been moved already. It goes with elapsed'),
      elapsed: text('How long ago the transfer was asked for, such as 90, 5m or 1h'),
      rule: text('An FTS3 job or Rucio rule whose finished transfers have been ingested'),
      model: { type: 'string', enum: MODEL_NAMES, description: "The model to ask. By default, the path's best" },
    },
  },
  response: {
    200: {
      description: 'What `xfertune eta --json` prints',
      type: 'object',
      required: ['seconds', 'lowSeconds', 'highSeconds', 'model', 'reason'],
      properties: {
        seconds: orNull('number', 'The median time from now. Null where nothing supports a figure'),
        lowSeconds: orNull('number', 'The bottom of a 95% interval'),
        highSeconds: orNull('number', 'Its top'),
        model: { type: 'string', description: 'The model that answered, or none' },
        cc: orNull('integer', 'The setting that the figures are for. Null where the logs do not show it'),
        p: orNull('integer', 'The same'),
        pp: orNull('integer', 'The same'),
        reason: { type: 'string', description: 'What the answer rests on, for a person' },
      },
    },
  },
};

type Parameters = TransferParameters &
  Pick<EtaOptions, 'cc' | 'p' | 'pp' | 'rule' | 'model'> & { doneBytes?: string; elapsed?: string };

export const eta: Route = (app, context) => {
  app.get<{ Querystring: Parameters }>('/v1/eta', { schema }, async (request) => {
    const { cc, p, pp, rule, model, doneBytes, elapsed } = request.query;
    const progress = { rule, doneBytes: sizeOf('doneBytes', doneBytes), elapsedSeconds: secondsOf(elapsed) };
    return answerAbout(request, context, (knowledge, options) =>
      estimate({ ...options, ...progress, cc, p, pp, model, knowledge, home: context.home } as EtaOptions),
    ).catch((error) => {
      // An error that names no flag is about the home, and so is not the client's.
      throw error instanceof InputError && error.message.startsWith('--') ? inTermsOfParameters(error) : error;
    });
  });
};

function secondsOf(typed: string | undefined): number | undefined {
  try {
    return typed === undefined ? undefined : parseDuration(typed);
  } catch (error) {
    throw badField('elapsed', (error as Error).message);
  }
}
