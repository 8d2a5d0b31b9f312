import { InputError } from '../logs/input-error.js';
import type { Knowledge } from '../offline/knowledge.js';
import { consult } from '../online/evidence.js';
import { knowsEndpoint } from '../online/query.js';
import { type Recommendation, recommend as recommendFor } from '../online/recommend.js';
import { checkNumbers } from './check-numbers.js';
import { parseRemotePath } from './drivers/rclone/connection-string.js';
import { TOOL_NAMES, toolNamed, usualTool } from './drivers/registry.js';
import type { Outline } from './drivers/tool.js';
import { isUrl, REMOTE_SCHEME, schemeOf, toLocation } from './location.js';
import type { PathOptions } from './path-options.js';
import { endpointNames, factsAndLimits, knownEndpoint } from './path-query.js';
import { pathValues, withDefaults } from './site/path-values.js';

export interface RecommendOptions extends Omit<PathOptions, 'home'> {
  /** A URL, a local path, `remote:path`, or an endpoint's name in the logs. */
  source: string;
  destination: string;
  /** The dataset. Give both or neither. */
  files?: number;
  bytes?: number;
  /** The time to forecast the load for, and to judge staleness by, in milliseconds since the epoch. By default, now. */
  now?: number;
}

/** The setting for a transfer, and the throughput to expect of it. It does no I/O. */
export function recommend(knowledge: Knowledge, options: RecommendOptions): Recommendation {
  checkNumbers(options);
  const { files, bytes, site, now = Date.now() } = options;
  if ((files === undefined) !== (bytes === undefined)) {
    throw new InputError('--files and --bytes go together: the setting depends on the mean file size');
  }
  const endpoint = (text: string): string =>
    isEndpointName(knowledge, text) ? text : knownEndpoint(knowledge, toLocation(text));
  const names = (text: string) => (isEndpointName(knowledge, text) ? [text] : endpointNames(toLocation(text)));
  const ofSite = site?.paths.length
    ? pathValues(site, knowledge, names(options.source), names(options.destination))
    : null;
  const clock = { now, staleAfterDays: site?.staleAfterDays };
  const { rttMs, bandwidthMbps, bufferBytes, maxCc, maxP, maxStreams } = ofSite
    ? withDefaults(factsAndLimits(options), ofSite)
    : options;
  const [source, destination] = [endpoint(options.source), endpoint(options.destination)];
  const meant = toolMeant(knowledge, options);
  const query = {
    source,
    destination,
    tool: meant,
    files,
    bytes,
    at: now,
    rttMs,
    bandwidthMbps,
    bufferBytes,
    maxCc,
    maxP,
    maxStreams,
  };
  // With no tool given, the answer is for the one whose history gives it.
  const evidence = meant ? undefined : consult(knowledge, query);
  const tool = meant ?? evidence?.history?.tool;
  const knobs = tool && TOOL_NAMES.includes(tool) ? toolNamed(tool).knobs(outlineOf(knowledge, options)) : null;
  if (!knobs || (knobs.includes('p') && knobs.includes('pp'))) return recommendFor(knowledge, query, clock, evidence);
  const pinned = { ...(knobs.includes('p') ? {} : { p: 1 }), ...(knobs.includes('pp') ? {} : { pp: 0 }) };
  return recommendFor(knowledge, { ...query, pinned }, clock);
}

/** The tool that was named, or that the locations call for. Endpoint names alone do not say. */
export function toolMeant(knowledge: Knowledge, options: RecommendOptions): string | undefined {
  const { source, destination, tool } = options;
  if (tool !== undefined) return toolNamed(tool).name;
  const { sourceScheme, destinationScheme } = outlineOf(knowledge, options);
  if (sourceScheme && destinationScheme) return usualTool(toLocation(source), toLocation(destination));
  // Whatever the named end is, only one tool reaches a remote.
  const remote = sourceScheme === REMOTE_SCHEME ? source : destinationScheme === REMOTE_SCHEME ? destination : null;
  return remote === null ? undefined : usualTool(toLocation(remote), toLocation(remote));
}

/** What a tool needs to know to choose its knobs and spell its flags. */
export function outlineOf(knowledge: Knowledge, { source, destination, files, bytes }: RecommendOptions): Outline {
  const scheme = (text: string) => (isEndpointName(knowledge, text) ? undefined : schemeOf(toLocation(text)));
  const fileBytes = files && bytes !== undefined ? bytes / files : undefined;
  return { sourceScheme: scheme(source), destinationScheme: scheme(destination), fileBytes };
}

// Names in logs may hold a slash, as in Gordon/Oasis, or colons, as an IPv6 address does.
const isEndpointName = (knowledge: Knowledge, text: string): boolean =>
  !isUrl(text) && (knowsEndpoint(knowledge, text) || (/^[^./][^/]*$/.test(text) && !parseRemotePath(text)));
