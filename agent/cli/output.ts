import type { Setting } from '../../logs/record.js';
import type { Site } from '../site/site.js';

export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 };

/** The options that every command takes. */
export interface GlobalOptions {
  home?: string;
  json?: boolean;
  /** The configuration file, if there is one. */
  site?: Site;
}

/** Prints a command's result, as JSON or for a person. */
export function print<T>({ json }: GlobalOptions, result: T, describe: (result: T) => string): void {
  process.stdout.write(`${json ? JSON.stringify(result, null, 2) : printable(describe(result))}\n`);
}

/** Says something on standard error. */
export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export const describeSetting = ({ cc, p, pp }: Setting): string => `cc ${cc}, p ${p}, pp ${pp}`;

// Names come from logs and servers, and must not be able to steer a terminal.
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
