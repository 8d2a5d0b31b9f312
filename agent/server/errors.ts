import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest, FastifySchemaValidationError } from 'fastify';
import type { Logger } from 'pino';
import { redact } from '../secrets.js';
import { LIMITS } from './limits.js';
import { badField, Refusal } from './refusal.js';

const LONGEST_NAME_SHOWN = 40;
const RETRY_SECONDS = 5;

/** Answers every failure in one shape. What went wrong inside is for the log alone, as it may name the server's files. */
export function errorHandler(log: Logger) {
  return (error: FastifyError | Refusal, request: FastifyRequest, reply: FastifyReply): void => {
    const refusal = error instanceof Refusal ? error : refusalFor(error, request);
    if (!refusal) log.error({ route: request.routeOptions.url }, redact(error.message));
    const { statusCode, message, field } = refusal ?? new Refusal(500, 'The server failed. Its log says why');
    if (statusCode === 503) reply.header('retry-after', RETRY_SECONDS);
    reply.code(statusCode).type('application/json');
    reply.send(JSON.stringify({ statusCode, error: STATUS_CODES[statusCode], message: redact(message), field }));
  };
}

function refusalFor({ validation, statusCode = 500, message }: FastifyError, request: FastifyRequest): Refusal | null {
  if (validation?.[0]) return explainViolation(validation[0], request);
  if (statusCode === 413) return new Refusal(413, `body: expected at most ${LIMITS.bodyBytes} bytes`, 'body');
  if (statusCode === 415) {
    return new Refusal(415, 'content-type: expected application/json or application/x-ndjson', 'content-type');
  }
  return statusCode < 500 ? new Refusal(statusCode, message) : null;
}

function explainViolation(violation: FastifySchemaValidationError, request: FastifyRequest): Refusal {
  const { keyword, params, instancePath, message = 'is not valid' } = violation;
  if (keyword === 'required') return badField(String(params.missingProperty), 'is required');
  if (keyword === 'additionalProperties') {
    const { properties = {} } = (request.routeOptions.schema?.querystring ?? {}) as { properties?: object };
    const name = String(params.additionalProperty).slice(0, LONGEST_NAME_SHOWN);
    return badField(name, `is no parameter of this route, which takes ${Object.keys(properties).join(', ')}`);
  }
  const field = instancePath.slice(1).replaceAll('/', '.') || 'body';
  if (Array.isArray((request.query as Record<string, unknown>)[field])) return badField(field, 'is given twice');
  return badField(field, keyword === 'enum' ? `expected ${(params.allowedValues as string[]).join(' or ')}` : message);
}
