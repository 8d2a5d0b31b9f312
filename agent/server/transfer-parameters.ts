import type { FastifyRequest } from 'fastify';
import { InputError } from '../../logs/input-error.js';
import type { Knowledge } from '../../offline/knowledge.js';
import { TOOL_NAMES } from '../drivers/registry.js';
import { outlineOf, type RecommendOptions } from '../recommend.js';
import { parseSize } from '../text/values.js';
import { LIMITS } from './limits.js';
import { isFromThisMachine } from './loopback.js';
import { badField, Refusal } from './refusal.js';
import type { Context } from './route.js';

const text = (description: string) => ({
  type: 'string',
  minLength: 1,
  maxLength: LIMITS.parameterCharacters,
  description,
});
const whole = (description: string) => ({ type: 'integer', minimum: 1, description });
const positive = (description: string) => ({ type: 'number', exclusiveMinimum: 0, description });

/** The flags that describe a transfer, as the properties of a query string's schema. */
export const TRANSFER_PARAMETERS = {
  source: text("A URL, remote:path, or an endpoint's name in the logs"),
  destination: text('The same'),
  files: whole('How many files there are. It goes with bytes'),
  bytes: text('Their total size, such as 1048576, 10GB or 1.5 TiB'),
  tool: { type: 'string', enum: TOOL_NAMES, description: 'The transfer tool. By default, from the URLs' },
  maxCc: whole('The most files in flight'),
  maxP: whole('The most streams per file'),
  maxStreams: whole('The most streams in all'),
  rttMs: positive('The round-trip time, if history lacks it'),
  bandwidthMbps: positive("The link's capacity, if history lacks it"),
  buffer: text('The TCP buffer size, if history lacks it'),
};

export interface TransferParameters extends Omit<RecommendOptions, 'bytes' | 'bufferBytes'> {
  bytes?: string;
  buffer?: string;
}

/** Answers a question about a transfer. What the command would refuse becomes a 400 that names the parameter. */
export function answerAbout<Answer>(
  request: FastifyRequest<{ Querystring: TransferParameters }>,
  { knowledge: { current }, site }: Context,
  answer: (knowledge: Knowledge, options: RecommendOptions) => Answer,
): Answer {
  const { source, destination, files, bytes, tool, maxCc, maxP, maxStreams, rttMs, bandwidthMbps, buffer } =
    request.query;
  if ((files === undefined) !== (bytes === undefined)) {
    throw badField(files === undefined ? 'files' : 'bytes', 'is missing: files and bytes go together');
  }
  for (const end of ['source', 'destination'] as const) {
    if (schemeOfEnd(current, end, request.query[end]) !== 'file' || isFromThisMachine(request)) continue;
    throw badField(end, "a local path would mean the server's disk. Give your host's name instead, and the tool");
  }
  try {
    return answer(current, {
      source,
      destination,
      files,
      bytes: sizeOf('bytes', bytes),
      tool,
      maxCc,
      maxP,
      maxStreams,
      rttMs,
      bandwidthMbps,
      bufferBytes: sizeOf('buffer', buffer),
      site,
    });
  } catch (error) {
    throw error instanceof InputError ? inTermsOfParameters(error) : error;
  }
}

function schemeOfEnd(knowledge: Knowledge, field: string, end: string): string | undefined {
  try {
    return outlineOf(knowledge, { source: end, destination: 'unused' }).sourceScheme;
  } catch (error) {
    throw error instanceof InputError ? badField(field, error.message) : error;
  }
}

export function sizeOf(field: string, typed: string | undefined): number | undefined {
  try {
    return typed === undefined ? undefined : parseSize(typed);
  } catch (error) {
    throw badField(field, (error as Error).message);
  }
}

export function inTermsOfParameters({ message }: InputError): Refusal {
  const [, flag, problem = ''] = /^--([a-z-]+): (.*)/s.exec(message) ?? [];
  if (!flag) return new Refusal(400, message);
  return badField(
    flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    problem,
  );
}
