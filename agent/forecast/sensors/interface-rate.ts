import { readFileSync } from 'node:fs';
import { InputError } from '../../../logs/input-error.js';
import { toMbps } from '../../../logs/record.js';
import type { Reader } from './sensor.js';

/** The places of the byte counts in a line of /proc/net/dev. */
const FIELDS = { in: [0], out: [8], both: [0, 8] };

/** An interface's Mbps since the last reading. There is none across a reset of its counters, or while it is gone. */
export function interfaceRate(name: string, direction: keyof typeof FIELDS = 'both', file = '/proc/net/dev'): Reader {
  if (!Object.hasOwn(FIELDS, direction)) throw new InputError('The direction must be in, out or both');
  const names = linesIn(file).flatMap((line) => /(\S+):/.exec(line)?.[1] ?? []);
  if (!names.includes(name)) {
    throw new InputError(`There is no interface ${JSON.stringify(name)}. This host has ${names.join(', ')}`);
  }
  const read = () => {
    const line = linesIn(file).find((each) => each.trimStart().startsWith(`${name}:`));
    const counters = line?.slice(line.lastIndexOf(':') + 1).match(/\d+/g);
    return { bytes: FIELDS[direction].reduce((sum, at) => sum + Number(counters?.[at]), 0), at: performance.now() };
  };
  let last = read();
  return () => {
    const before = last;
    last = read();
    return last.bytes >= before.bytes ? toMbps(last.bytes - before.bytes, (last.at - before.at) / 1000) : null;
  };
}

/** A line for each interface: its name, a colon and its counts. A host may have hundreds, so only one is parsed. */
function linesIn(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').split('\n');
  } catch (cause) {
    throw new InputError(`The interface sensor needs Linux, and cannot read ${file}`, { cause });
  }
}
