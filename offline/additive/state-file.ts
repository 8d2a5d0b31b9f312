// A line with the version and a checksum, then the state in V8's serialisation, which holds typed arrays as they are.
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { writeFileAtomically } from '../../logs/atomic-file.js';
import { explainHomeError } from '../../logs/store/errors.js';
import type { Cursor } from '../../logs/store/read.js';
import type { ContentionNotes } from './contention-notes.js';

/** Raise it when the shape or the meaning of anything in the state changes, so that the next analysis rebuilds. */
const STATE_VERSION = 4;

/** Where an analysis left off. It repeats all that the knowledge has, so the two files need not agree. */
export interface AnalysisState {
  cursor: Cursor;
  routes: Map<string, StoredRoute>;
}

export interface StoredRoute {
  records: number;
  /** Records that the store has since replaced or deleted, and that its state still counts. */
  withdrawn: number;
  contention: ContentionNotes;
  /** Its `RouteState`, serialised. */
  state: Uint8Array;
}

/** Null when it is missing, damaged or of another version: the records can always rebuild it. */
export async function loadState(home: string): Promise<AnalysisState | null> {
  try {
    const bytes = await readFile(statePath(home));
    const bodyStart = bytes.indexOf('\n') + 1;
    const body = bytes.subarray(bodyStart);
    return bytes.toString('latin1', 0, bodyStart) === headerOf(body) ? deserialize(body) : null;
  } catch {
    return null;
  }
}

export async function saveState(state: AnalysisState, home: string): Promise<void> {
  const body = serialize(state);
  await writeFileAtomically(statePath(home), [headerOf(body), body]).catch(explainHomeError);
}

export const statePath = (home: string): string => join(home, 'analysis.state');

const headerOf = (body: Uint8Array): string =>
  `xfertune analysis version ${STATE_VERSION} sha1 ${createHash('sha1').update(body).digest('hex')}\n`;
