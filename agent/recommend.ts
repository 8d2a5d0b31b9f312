import { InputError } from '../logs/input-error.js';
import type { Knowledge } from '../offline/knowledge.js';
import { knowsEndpoint } from '../online/query.js';
import { type Recommendation, recommend as recommendFor } from '../online/recommend.js';
import { checkNumbers } from './check-numbers.js';
import { toolNamed, usualTool } from './drivers/registry.js';
import { isUrl, toLocation } from './location.js';
import type { PathOptions } from './path-options.js';
import { factsAndLimits, knownEndpoint } from './path-query.js';

export interface RecommendOptions extends Omit<PathOptions, 'home'> {
  /** A URL, a local path, or an endpoint's name in the logs. */
  source: string;
  destination: string;
  /** The dataset. Give both or neither. */
  files?: number;
  bytes?: number;
}

/** The setting for a transfer, and the throughput to expect of it. It does no I/O. */
export function recommend(knowledge: Knowledge, options: RecommendOptions): Recommendation {
  checkNumbers(options);
  const { files, bytes } = options;
  if ((files === undefined) !== (bytes === undefined)) {
    throw new InputError('--files and --bytes go together: the setting depends on the mean file size');
  }
  const endpoint = (text: string): string =>
    isEndpointName(knowledge, text) ? text : knownEndpoint(knowledge, toLocation(text));
  return recommendFor(knowledge, {
    ...factsAndLimits(options),
    source: endpoint(options.source),
    destination: endpoint(options.destination),
    tool: toolMeant(knowledge, options),
    files,
    bytes,
  });
}

/** The tool that was named, or that the URLs call for. Endpoint names alone do not say. */
export function toolMeant(knowledge: Knowledge, { source, destination, tool }: RecommendOptions): string | undefined {
  if (tool !== undefined) return toolNamed(tool).name;
  if (isEndpointName(knowledge, source) || isEndpointName(knowledge, destination)) return undefined;
  return usualTool(toLocation(source), toLocation(destination));
}

// Names in logs may hold a slash, as in Gordon/Oasis.
const isEndpointName = (knowledge: Knowledge, text: string): boolean =>
  !isUrl(text) && (/^[^./][^/]*$/.test(text) || knowsEndpoint(knowledge, text));
