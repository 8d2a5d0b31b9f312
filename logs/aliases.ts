import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { writeFileAtomically } from './atomic-file.js';
import type { TransferRecord } from './record.js';
import { damaged, explainHomeError } from './store/errors.js';
import { parseJson } from './store/parse-json.js';
import { refuseNewerVersion } from './store/version.js';
import { ignoring } from './system-error.js';

/** The main name of an endpoint, by each of its other names in lower case. */
export type Aliases = ReadonlyMap<string, string>;

/** The other names of each endpoint, by its main name. */
export type AliasDeclarations = Record<string, string[]>;

export const mainName = (aliases: Aliases, name: string): string =>
  aliases.size === 0 ? name : (aliases.get(name.toLowerCase()) ?? name);

export const underMainNames = (record: TransferRecord, aliases: Aliases): TransferRecord => ({
  ...record,
  source: mainName(aliases, record.source),
  destination: mainName(aliases, record.destination),
});

/** Declarations join: names that were the same as any of the declared ones follow them to the new main name. */
export function withDeclared(aliases: Aliases, declared: Iterable<[main: string, others: string[]]>): Aliases {
  const joined = new Map(aliases);
  for (const [main, others] of declared) {
    const former = new Set([main, ...others].map((name) => mainName(joined, name).toLowerCase()));
    for (const [name, itsMain] of joined) if (former.has(itsMain.toLowerCase())) joined.set(name, main);
    for (const name of former) joined.set(name, main);
    joined.delete(main.toLowerCase());
  }
  return new Map([...joined].sort(([a], [b]) => (a < b ? -1 : 1)));
}

const VERSION = 1;
const NAME = z.string().min(1);
const FILE = z.object({ version: z.literal(VERSION), endpoints: z.record(NAME, z.array(NAME)) });
const pathIn = (home: string): string => join(home, 'aliases.json');

export async function loadAliases(home: string): Promise<Aliases> {
  const path = pathIn(home);
  const text = await readFile(path, 'utf8').catch(ignoring('ENOENT')).catch(explainHomeError);
  if (text === undefined) return new Map();
  const parsed = parseJson(text);
  refuseNewerVersion(path, (parsed as { version?: unknown } | null)?.version, VERSION);
  const { data } = FILE.safeParse(parsed);
  if (data) return withDeclared(new Map(), Object.entries(data.endpoints));
  const expected = 'expected {"version": 1, "endpoints": {"NAME": ["OTHER", ...]}}';
  throw damaged(path, expected, 'Correct it; or delete it and declare the names again with --alias');
}

export function saveAliases(home: string, aliases: Aliases): Promise<void> {
  const others = new Map<string, string[]>();
  for (const [name, main] of aliases) others.set(main, [...(others.get(main) ?? []), name]);
  const text = JSON.stringify({ version: VERSION, endpoints: Object.fromEntries(others) }, null, 2);
  return writeFileAtomically(pathIn(home), `${text}\n`);
}
