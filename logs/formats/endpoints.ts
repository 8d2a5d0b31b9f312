import { remembered } from '../input/remembered.js';
import type { Row } from '../input/row.js';
import { endpointName } from '../names.js';
import { RowError } from '../row-error.js';

/** The user's names for the ends that a log does not name. */
export interface GivenEnds {
  source?: string;
  destination?: string;
}

/** The endpoint in the first of some columns that is filled. */
export function endpointIn(row: Row, ...columns: string[]): string | null {
  for (const column of columns) {
    const text = row.text(column);
    if (text !== '') return keptEndpoint(text, column);
  }
  return null;
}

export function givenEnd(given: GivenEnds, end: keyof GivenEnds): string {
  const name = given[end];
  if (name === undefined) throw new RowError(`the ${end} is not named; give it with --${end}`);
  return name;
}

export const keptEndpoint = remembered(endpointName);

/** The path in a file's URL, without the user, password or token that may stand around it. */
export function pathIn(url: string): string | null {
  const path = /[?&]SFN=([^&]*)/.exec(url)?.[1] ?? url.replace(/^[^/]*\/\/(?:[^?]*:[^?]*@)?[^/?]*|\?.*/gs, '');
  return path || null;
}
