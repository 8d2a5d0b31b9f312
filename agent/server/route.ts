import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { SiteRules } from '../site/site.js';
import type { LiveKnowledge } from './live-knowledge.js';

/** What the routes share. */
export interface Context {
  home: string;
  site?: SiteRules;
  knowledge: LiveKnowledge;
  log: Logger;
  metrics: Registry;
  /** Aborted when the server begins to stop. */
  stopping: AbortSignal;
}

/** A file in routes/, listed in app.ts. Access, limits, errors, metrics and the OpenAPI entry come with that. */
export type Route = (app: FastifyInstance, context: Context) => void;
