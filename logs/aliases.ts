import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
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
const declaredIn = (home: string): string => join(home, 'aliases.json');
// Apart from those that flags declare, so that a name taken out of the configuration stops counting.
const configuredIn = (home: string): string => join(home, 'site-aliases.json');

export async function loadAliases(home: string): Promise<Aliases> {
  const [configured, declared] = await Promise.all([readAliases(configuredIn(home)), readAliases(declaredIn(home))]);
  return withDeclared(configured, declarationsOf(declared));
}

export const loadDeclaredAliases = (home: string): Promise<Aliases> => readAliases(declaredIn(home));

export const saveAliases = (home: string, aliases: Aliases): Promise<void> => writeAliases(declaredIn(home), aliases);

/** Makes these the names that a home has from its site's configuration, in the place of any earlier ones. */
export async function saveConfiguredAliases(home: string, declarations: AliasDeclarations): Promise<void> {
  const path = configuredIn(home);
  const aliases = withDeclared(new Map(), Object.entries(declarations));
  if (isDeepStrictEqual(aliases, await readAliases(path))) return;
  await writeAliases(path, aliases).catch(explainHomeError);
}

async function readAliases(path: string): Promise<Aliases> {
  const text = await readFile(path, 'utf8').catch(ignoring('ENOENT')).catch(explainHomeError);
  if (text === undefined) return new Map();
  const parsed = parseJson(text);
  refuseNewerVersion(path, (parsed as { version?: unknown } | null)?.version, VERSION);
  const { data } = FILE.safeParse(parsed);
  if (data) return withDeclared(new Map(), Object.entries(data.endpoints));
  const expected = 'expected {"version": 1, "endpoints": {"NAME": ["OTHER", ...]}}';
  throw damaged(path, expected, 'Correct it; or delete it and declare the names again with --alias');
}

function writeAliases(path: string, aliases: Aliases): Promise<void> {
  const text = JSON.stringify({ version: VERSION, endpoints: Object.fromEntries(declarationsOf(aliases)) }, null, 2);
  return writeFileAtomically(path, `${text}\n`);
}

function declarationsOf(aliases: Aliases): Map<string, string[]> {
  const others = new Map<string, string[]>();
  for (const [name, main] of aliases) others.set(main, [...(others.get(main) ?? []), name]);
  return others;
}
