import type { Path } from '../../logs/store/read.js';
import { type Knowledge, mainNameOf } from '../../offline/knowledge.js';
import { toLocation } from '../location.js';
import { endpointNames, knownEndpoint } from '../path-query.js';
import { outlineOf } from '../recommend.js';

/** What the logs may call a path, the likeliest first. The knowledge alone cannot say, as it may lack the newest. */
export function pathNames(knowledge: Knowledge, { source, destination }: Path): [Path, ...Path[]] {
  const destinations = namesOfEnd(knowledge, destination);
  return namesOfEnd(knowledge, source).flatMap((from) =>
    destinations.map((to) => ({ source: from, destination: to })),
  ) as [Path, ...Path[]];
}

export function namesOfEnd(knowledge: Knowledge, text: string): string[] {
  if (isName(knowledge, text)) return [mainNameOf(knowledge, text)];
  const location = toLocation(text);
  // A name such as Gordon/Oasis looks like a relative path.
  const literal = /^[./]|:|\/$/.test(text) ? [] : [text];
  const names = [knownEndpoint(knowledge, location), ...endpointNames(location), ...literal];
  return [...new Set(names.map((name) => mainNameOf(knowledge, name)))];
}

const isName = (knowledge: Knowledge, text: string): boolean =>
  outlineOf(knowledge, { source: text, destination: 'unused' }).sourceScheme === undefined;
