import { InputError } from '../logs/input-error.js';

const wholeFrom = (least: number, most: number): Rule => ({
  expected: `a whole number from ${least} to ${most}`,
  holds: (value) => Number.isInteger(value) && value >= least && value <= most,
});
const positive: Rule = { expected: 'a number above 0', holds: (value) => Number.isFinite(value) && value > 0 };
const fromZero: Rule = { expected: 'a number of 0 or more', holds: (value) => Number.isFinite(value) && value >= 0 };
const upToADay: Rule = { expected: 'a time above 0 and up to a day', holds: (value) => value > 0 && value <= 86_400 };

interface Rule {
  expected: string;
  holds(value: number): boolean;
}

const RULES: Record<string, [flag: string, Rule]> = {
  cc: ['--cc', wholeFrom(1, 4096)],
  p: ['--p', wholeFrom(1, 4096)],
  pp: ['--pp', wholeFrom(0, 4096)],
  maxCc: ['--max-cc', wholeFrom(1, 1e6)],
  maxP: ['--max-p', wholeFrom(1, 1e6)],
  maxStreams: ['--max-streams', wholeFrom(1, 1e6)],
  maxMbps: ['--max-mbps', positive],
  files: ['--files', wholeFrom(1, 1e12)],
  retries: ['--retries', wholeFrom(0, 1000)],
  stallSeconds: ['--stall-timeout', upToADay],
  budgetSeconds: ['--budget', upToADay],
  bytes: ['--bytes', positive],
  doneBytes: ['--done-bytes', fromZero],
  elapsedSeconds: ['--elapsed', fromZero],
  rttMs: ['--rtt-ms', positive],
  bandwidthMbps: ['--bandwidth-mbps', positive],
  bufferBytes: ['--buffer', positive],
};

/** Checks the numeric options of a library call, and so of the command that makes it. */
export function checkNumbers(options: object): void {
  for (const key in options) {
    const value = options[key as keyof object];
    if (value === undefined) continue;
    const [flag, rule] = RULES[key] ?? [];
    if (rule && !rule.holds(value)) {
      throw new InputError(`${flag}: expected ${rule.expected}, but got ${value}`);
    }
  }
}
