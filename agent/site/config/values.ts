// The kinds of value in the file. Numbers and sizes are spelt, and bounded, as their flags are.
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import { endpointName, toolName } from '../../../logs/names.js';
import { checkEndpoint } from '../../drivers/fts/rest/endpoint.js';
import { redact } from '../../secrets.js';
import { parseNumber, parseSize } from '../../text/values.js';
import { parseTimeOfDay } from '../schedule/time-of-day.js';

const DAYS_IN: Record<string, number> = { d: 1, day: 1, w: 7, week: 7, y: 365, year: 365 };
const MOST_DAYS = 36_500;

/** `read` throws, or gives nothing, for text that is not as expected. */
function value<Value>(expected: string, read: (text: string) => Value | false | null | undefined) {
  return z.string().transform((typed, context) => {
    const text = typed.trim();
    try {
      const result = text !== '' && !/[\p{Cc}\uFFFD]/u.test(text) && read(text);
      if (result !== false && result !== null && result !== undefined) return result;
    } catch {
      // Its message speaks of a flag.
    }
    const got = text === '' ? 'nothing' : `"${redact(text).slice(0, 80)}"`;
    const advice = text.includes('\uFFFD') ? '. Save the file as UTF-8' : '';
    context.addIssue({ code: 'custom', message: `expected ${expected}, but got ${got}${advice}` });
    return z.NEVER;
  });
}

const within = (number: number, least: number, most: number) => number >= least && number <= most && number;

export const whole = (least: number, most: number) =>
  value(
    `a whole number from ${least} to ${most}`,
    (text) => Number.isInteger(parseNumber(text)) && within(parseNumber(text), least, most),
  );

export const positive = value('a number above 0', (text) => within(parseNumber(text), 1e-9, 1e12));

export const size = value('a size such as 1048576 or 32MiB', (text) => within(parseSize(text), 1, 2 ** 50));

// A bare number is refused: as seconds or as months it would mean something else, and retention deletes.
export const days = value('a time such as 90d, 12w or 2y', (text) => {
  const [, count, unit = ''] = /^(\d+)\s*(d|w|y|(?:day|week|year)(?=s?$))s?$/.exec(text.toLowerCase()) ?? [];
  return within(Number(count) * (DAYS_IN[unit] ?? Number.NaN), 1, MOST_DAYS);
});

export const timeOfDay = value('a time of day such as 02:30', parseTimeOfDay);

export const endpoint = value(
  "an endpoint's name, with no wildcard or comma",
  (text) => !/[*,]/.test(text) && endpointName(text, ''),
);

export const tool = value("a program's name", toolName);

export const host = value('a host name or an IP address', (text) => (isIP(text) > 0 || /^[\w.-]+$/.test(text)) && text);

export const ftsEndpoint = value('an https:// URL with no password or query', (text) => checkEndpoint(text) && text);

export const serverUrl = value('an http:// or https:// URL with no password or query', (text) => {
  const { protocol, username, password, search, hash } = new URL(text);
  return /^https?:$/.test(protocol) && !(username || password || search || hash) && text;
});

const fromHome = (text: string): string => text.replace(/^~(?=\/|$)/, homedir);

export const pattern = value('a file, a folder or a glob', (text) => !/^\w+:\/\//.test(text) && fromHome(text));

export const pageFrom = (folder: string) =>
  value('a name that ends in .html', (text) => /\.html?$/i.test(text) && resolve(folder, fromHome(text)));

export const pathFrom = (folder: string) => value('a path', (text) => resolve(folder, fromHome(text)));
