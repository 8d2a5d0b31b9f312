import { existsSync } from 'node:fs';
import { resolveHome } from '../../logs/home.js';
import { InputError } from '../../logs/input-error.js';
import { emptyKnowledge } from '../../offline/knowledge.js';
import type { Eta } from '../../online/eta/estimator.js';
import { toolMeant } from '../recommend.js';
import { ask, ServerError } from '../remote/ask.js';
import { type ServerOptions, siteServer } from '../remote/site-server.js';
import { checkEtaOptions, type EtaOptions, isAboutCopy } from './eta.js';
import { findCopy, namesEndpoints } from './find-copy.js';
import { namesOfEnd } from './path-names.js';

const AS_THEY_ARE = [
  'files',
  'bytes',
  'cc',
  'p',
  'pp',
  'maxCc',
  'maxP',
  'maxStreams',
  'rttMs',
  'bandwidthMbps',
  'model',
  'rule',
  'doneBytes',
] as const;

/** The answer of a site's server, which has the newest records. Null if it cannot know, or, with a warning, gives none. */
export async function askServer(
  options: EtaOptions & ServerOptions,
  warn: (message: string) => void,
): Promise<Eta | null> {
  checkEtaOptions(options);
  // A server knows only the copies of its own home, and those only by their endpoints.
  if (isAboutCopy(options) && (!namesEndpoints(options) || (await findCopy(resolveHome(options.home), options))))
    return null;
  const server = await siteServer(options);
  const route = `/v1/eta?${parametersOf(options)}`;
  try {
    const { json } = await ask(server, route);
    if (isEta(json)) return json;
    throw new ServerError('its answer is no estimate');
  } catch (error) {
    if (!(error instanceof ServerError)) throw error;
    if (error.status === 400) throw new InputError(`${server.url}: ${error.message}`);
    warn(`Cannot use ${server.url}: ${error.message}. Going on with this host's own records.`);
    return null;
  }
}

function parametersOf(options: EtaOptions): URLSearchParams {
  const nothing = emptyKnowledge();
  // Only names are sent: a URL may hold a secret, and a local path would mean the server's disk.
  const nameOf = (text: string) => {
    const names = namesOfEnd(nothing, text);
    return names.includes(text) && !existsSync(text) ? text : names[0];
  };
  const values = {
    ...Object.fromEntries(AS_THEY_ARE.map((key) => [key, options[key]])),
    source: nameOf(options.source),
    destination: nameOf(options.destination),
    tool: toolMeant(nothing, options),
    buffer: options.bufferBytes,
    elapsed: options.elapsedSeconds,
  };
  return new URLSearchParams(
    Object.entries(values).flatMap(([key, value]): [string, string][] =>
      value === undefined ? [] : [[key, String(value)]],
    ),
  );
}

function isEta(json: unknown): json is Eta {
  const { seconds, lowSeconds, highSeconds, model, reason } = Object(json);
  const figures = [seconds, lowSeconds, highSeconds];
  return (
    figures.every((value) => value === null || typeof value === 'number') &&
    typeof model === 'string' &&
    typeof reason === 'string'
  );
}
