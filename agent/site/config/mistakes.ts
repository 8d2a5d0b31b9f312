import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import type { ConfigDocument } from './document.js';

const MOST_LISTED = 20;
const SHAPES: Record<string, string> = {
  array: 'a list, with "- " before each entry',
  object: 'keys and values, as "key: value"',
  record: 'keys and values, as "key: value"',
};

/** A line for each mistake, in the file's order. */
export function describeMistakes(issues: z.core.$ZodIssue[], file: string, lineOf: ConfigDocument['lineOf']): string {
  const lines = issues
    .flatMap(mistakesIn)
    .map(({ path, problem }) => ({
      line: lineOf(path),
      text: path.length > 0 ? `${keyAt(path)}: ${problem}` : problem,
    }))
    .sort((a, b) => a.line - b.line)
    .map(({ line, text }) => `${file}, line ${line}: ${text}`);
  const more = lines.length > MOST_LISTED ? [`...and ${lines.length - MOST_LISTED} more`] : [];
  return [...lines.slice(0, MOST_LISTED), ...more].join('\n');
}

function mistakesIn(issue: z.core.$ZodIssue): { path: PropertyKey[]; problem: string }[] {
  const { path, message } = issue;
  // The schema makes the known keys the message of this issue.
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ path: [...path, key], problem: unknownKey(key, message.split(' ')) }));
  }
  if (issue.code === 'invalid_key') return [{ path, problem: issue.issues[0]?.message ?? message }];
  if (issue.code !== 'invalid_type') return [{ path, problem: message }];
  return [{ path, problem: `expected ${SHAPES[issue.expected] ?? 'one value'}` }];
}

function unknownKey(key: string, known: string[]): string {
  const typed = key.toLowerCase();
  if (/^(bearer|token|password|secret|bearer.?token)$/.test(typed)) {
    return 'credentials do not belong in this file. Put the token in a file of its own, and name that with token-file';
  }
  const nearest = closest(typed, known);
  const isNear = distance(typed, nearest) <= Math.max(2, nearest.length / 3);
  const meant = isNear ? nearest : known.find((name) => name.startsWith(typed) || typed.startsWith(name));
  return meant ? `unknown key. Did you mean ${meant}?` : `unknown key. Expected one of ${known.join(', ')}`;
}

const keyAt = (path: PropertyKey[]): string =>
  path.map((step, depth) => (typeof step === 'number' ? `[${step}]` : `${depth ? '.' : ''}${String(step)}`)).join('');
