import { type Aliases, mainName } from './aliases.js';
import { InputError } from './input-error.js';
import { endpointName, toolName } from './names.js';
import { type PathRule, pathLookup } from './path-rules.js';
import { withoutImplausible } from './plausibility.js';
import type { TransferRecord } from './record.js';
import { RowError } from './row-error.js';

/** What a log may not say. Each is used only where it does not. */
export interface SuppliedFacts {
  source?: string;
  destination?: string;
  /** The program that moved the data. */
  tool?: string;
  bandwidthMbps?: number;
  rttMs?: number;
  bufferBytes?: number;
}

export type LinkFact = 'bandwidthMbps' | 'rttMs' | 'bufferBytes';

/** The facts among some options, as they will be stored. */
export function checkFacts(options: SuppliedFacts): SuppliedFacts {
  const { source, destination, tool, bandwidthMbps, rttMs, bufferBytes } = options;
  const check = (flag: string, value: number | undefined, expected: string, holds: (value: number) => boolean) => {
    if (value === undefined || (Number.isFinite(value) && holds(value))) return value;
    throw new InputError(`${flag}: expected ${expected}, but got ${value}`);
  };
  return {
    source: source === undefined ? undefined : typedEndpoint(source, '--source'),
    destination: destination === undefined ? undefined : typedEndpoint(destination, '--destination'),
    tool: asOption(() => toolName(tool ?? '')) ?? undefined,
    bandwidthMbps: check('--bandwidth-mbps', bandwidthMbps, 'a number above 0', (value) => value > 0),
    rttMs: check('--rtt-ms', rttMs, 'a number from 0', (value) => value >= 0),
    bufferBytes: check(
      '--buffer',
      bufferBytes,
      'a size from 1 byte',
      (value) => Number.isSafeInteger(value) && value > 0,
    ),
  };
}

export const typedEndpoint = (text: string, flag: string): string => asOption(() => endpointName(text, flag));

/** Rules without what says nothing of a link, such as limits. */
export const onlyLinkFacts = (rules: readonly PathRule<LinkFact>[]): PathRule<LinkFact>[] =>
  rules.flatMap(({ source, destination, values: { bandwidthMbps, rttMs, bufferBytes } }) =>
    bandwidthMbps || rttMs || bufferBytes ? { source, destination, values: { bandwidthMbps, rttMs, bufferBytes } } : [],
  );

type Ends = Record<'source' | 'destination', string | null>;

/** Gives the facts for a row of a log: those that were given, and for the rest those of the rules for its path. */
export function factsByPath(
  given: SuppliedFacts,
  rules: readonly PathRule<LinkFact>[],
  aliases: Aliases,
): (row: Ends) => SuppliedFacts {
  if (rules.length === 0) return () => given;
  const lookUp = pathLookup(rules, (name) => mainName(aliases, name));
  const known = new Map<string, SuppliedFacts>();
  return (row) => {
    const [source, destination] = [row.source ?? given.source ?? '', row.destination ?? given.destination ?? ''];
    const key = `${source}\n${destination}`;
    let facts = known.get(key);
    if (facts) return facts;
    const link = lookUp([source], [destination]);
    const { bandwidthMbps = link.bandwidthMbps, rttMs = link.rttMs, bufferBytes = link.bufferBytes } = given;
    facts = { ...given, bandwidthMbps, rttMs, bufferBytes };
    known.set(key, facts);
    return facts;
  };
}

/** A capacity that the record's rate exceeds is not its link's, and stays unknown. */
export function withLinkFacts(
  record: TransferRecord,
  { bandwidthMbps, rttMs, bufferBytes }: SuppliedFacts,
): TransferRecord {
  if (bandwidthMbps === undefined && rttMs === undefined && bufferBytes === undefined) return record;
  record.bandwidthMbps ??= bandwidthMbps ?? null;
  record.rttMs ??= rttMs ?? null;
  record.bufferBytes ??= bufferBytes ?? null;
  return withoutImplausible(record) ?? record;
}

function asOption<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof RowError ? new InputError(error.message) : error;
  }
}
