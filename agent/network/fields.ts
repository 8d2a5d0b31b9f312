// The kinds of value in networks and requests. Each says what it expected and what came.
import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { shown } from '../../logs/row-error.js';
import { redact } from '../secrets.js';
import { parseDuration, parseNumber, parseSize } from '../text/values.js';

const LONGEST_NAME = 200;
const LONGEST_PATH = 4096;

export const expecting = (expected: string) => ({
  error: ({ input }: { input?: unknown }) =>
    `expected ${expected}, but got ${input === undefined ? 'nothing' : Array.isArray(input) ? 'a list' : shown(input)}`,
});

/** A number, or text that spells one as a flag would. */
function quantity(expected: string, least: number, most: number, parse: (text: string) => number) {
  const read = (value: unknown): unknown => {
    try {
      return typeof value === 'string' ? parse(value) : value;
    } catch {
      return value;
    }
  };
  const error = expecting(expected);
  return z.preprocess(read, z.number(error).min(least, error).max(most, error));
}

export const mbps = quantity('Mbps from 0.001 to 1e9', 0.001, 1e9, parseNumber);
export const mbpsOrZero = quantity('Mbps from 0 to 1e9', 0, 1e9, parseNumber);
export const bytes = quantity('a size from 0 to 1e18, such as 5e11 or "500GB"', 0, 1e18, parseSize);
export const seconds = (least = 0) =>
  quantity(`seconds from ${least} to 1e9, such as 90 or "5m"`, least, 1e9, parseDuration);

function text(expected: string, longest: number) {
  const error = expecting(expected);
  return z
    .string(error)
    .min(1, error)
    .max(longest, `expected at most ${longest} characters`)
    .regex(/^\P{Cc}*$/u, 'expected no control characters')
    .regex(/^[^\uFFFD]*$/, 'expected UTF-8. Save the file in that encoding');
}

/** Of a site, a group or a request. A number serves too. */
export const name = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : typeof value === 'string' ? value.trim().normalize() : value),
  // Names are printed and stored.
  text('a name', LONGEST_NAME).refine((given) => redact(given) === given, {
    abort: true,
    error: "expected no credentials or query in a name. Put them in the site's url, in a --network file",
  }),
);

/** Kept exactly as typed. */
export const location = text('a URL or a path', LONGEST_PATH);

/** Null counts as left out. */
export const optional = <T>(kind: z.ZodType<T>) =>
  z.preprocess((value) => value ?? undefined, kind.optional()).optional();

/** Its length is checked before its entries. */
export const list = <T>(kind: z.ZodType<T>, most: number) =>
  z.preprocess(
    (value, context) => {
      if (Array.isArray(value) && value.length > most) {
        context.addIssue({ code: 'custom', message: `expected at most ${most} entries, but got ${value.length}` });
      }
      return value;
    },
    z.array(kind, expecting('a list')),
  );

/** An object. Keys of the user's own are passed over, but not one that looks like a slip for a key that is missing. */
export function entry<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape);
  const refuseSlips = (value: unknown, context: z.RefinementCtx): unknown => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    for (const key of Object.keys(value).filter((each) => !Object.hasOwn(shape, each))) {
      const meant = known.find((each) => !Object.hasOwn(value, each) && isSlipFor(key, each));
      if (meant) context.addIssue({ code: 'custom', path: [key], message: `unknown key. Did you mean ${meant}?` });
    }
    return value;
  };
  return z.preprocess(refuseSlips, z.object(shape, expecting(`an object with the keys ${known.join(', ')}`)));
}

function isSlipFor(typed: string, key: string): boolean {
  const [plain, meant] = [typed.toLowerCase().replace(/[\s_-]/g, ''), key.toLowerCase()];
  return (plain.length >= 3 && meant.startsWith(plain)) || distance(plain, meant) <= Math.min(2, meant.length / 3);
}

/** For `superRefine` on a list: refuses a second entry that `describe` gives the same words for. */
export const noRepeats =
  <T>(describe: (item: T) => string) =>
  (items: T[], context: z.RefinementCtx): void => {
    const seen = new Set<string>();
    for (const [index, words] of items.map(describe).entries()) {
      if (seen.has(words)) context.addIssue({ code: 'custom', path: [index], message: `${words} is listed twice` });
      seen.add(words);
    }
  };
