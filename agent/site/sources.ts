import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { hasOnlyBadRows, type IngestOptions, type IngestResult, ingest } from '../../logs/ingest.js';
import { findLogs } from '../../logs/input/find-logs.js';
import { InputError } from '../../logs/input-error.js';
import { counted } from '../../online/wording.js';
import { messageOf } from '../message-of.js';
import { withDefaults } from './path-values.js';
import type { FtsSource, LogSource, Site } from './site.js';

export interface SourceResult extends IngestResult {
  /** Its path or endpoint, as the configuration has it. */
  source: string;
  error: string | null;
}

export interface SourceOptions extends IngestOptions {
  ftsHours?: number;
}

const NOTHING: IngestResult = { added: 0, duplicates: 0, updated: 0, rejected: 0, rejections: [], skipped: 0 };

/** Ingests each of a site's sources by itself, so that one that fails keeps no other out. The options outrank the file. */
export async function ingestSources(site: Site, options: SourceOptions): Promise<SourceResult[]> {
  const results: SourceResult[] = [];
  for (const each of site.sources) {
    const source = 'path' in each ? each.path : each.ftsEndpoint;
    try {
      const result = await ingestSource(each, site, { ...withDefaults(options, each.facts), links: site.paths });
      // A log that once had sound rows, now expired, lists its bad ones no more.
      const isUseless = hasOnlyBadRows(result) && result.rejections.length > 0;
      const error = isUseless ? `it has nothing but ${counted(result.rejected, 'bad row')}` : null;
      results.push({ source, ...result, error });
    } catch (error) {
      results.push({ source, ...NOTHING, error: messageOf(error) });
    }
  }
  return results;
}

/** The counts of several sources, as if they were one. */
export const totalOf = (results: IngestResult[]): IngestResult =>
  results.reduce(
    (sum, result) => ({
      added: sum.added + result.added,
      duplicates: sum.duplicates + result.duplicates,
      updated: sum.updated + result.updated,
      rejected: sum.rejected + result.rejected,
      rejections: [...sum.rejections, ...result.rejections],
      skipped: sum.skipped + result.skipped,
    }),
    NOTHING,
  );

async function ingestSource(source: LogSource, site: Site, options: SourceOptions): Promise<IngestResult> {
  if ('ftsEndpoint' in source) {
    const { ftsEndpoint, ftsHours } = source;
    const { ingestFts } = await import('../ingest-fts.js');
    return ingestFts({ ...options, ftsEndpoint, ftsHours: options.ftsHours ?? ftsHours, env: credentialsOf(source) });
  }
  const paths = await pathsMatching(source.path, dirname(site.file));
  // A quiet server's log is empty after rotation.
  return (await findLogs(paths)).every(({ bytes }) => bytes === 0) ? NOTHING : ingest(paths, options);
}

async function pathsMatching(pattern: string, folder: string): Promise<string[]> {
  const literal = resolve(folder, pattern);
  if (existsSync(literal) || !isDynamicPattern(pattern)) return [literal];
  // With ** the files come by themselves, and their folders would bring them twice.
  const onlyFiles = pattern.includes('**');
  const matches = await glob(pattern, { cwd: folder, absolute: true, onlyFiles, expandDirectories: false });
  if (matches.length === 0) throw new InputError(`Nothing readable matches ${literal}`);
  return matches.sort();
}

/** A file that the configuration names outranks whatever the environment has. */
function credentialsOf({ tokenFile, proxyFile }: FtsSource): NodeJS.ProcessEnv {
  const file = tokenFile ?? proxyFile;
  if (file === undefined) return process.env;
  if (!existsSync(file)) throw new InputError(`${tokenFile ? 'token-file' : 'proxy-file'}: cannot find ${file}`);
  return { ...process.env, BEARER_TOKEN: undefined, BEARER_TOKEN_FILE: tokenFile, X509_USER_PROXY: proxyFile };
}
