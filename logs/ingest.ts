import { createRequire } from 'node:module';
import { type AliasDeclarations, loadDeclaredAliases, saveAliases, withDeclared } from './aliases.js';
import type { Feed } from './feed.js';
import type { Rejection } from './formats/format.js';
import { resolveHome } from './home.js';
import { InputError } from './input-error.js';
import type { PathRule } from './path-rules.js';
import { readFeed } from './read-feed.js';
import { findLogs, type LogChunk, type LogInput } from './read-log.js';
import { type LogOutcome, readNewPart, type Shelf } from './resume/read-new-part.js';
import { type Addition, beginAddition } from './store/add.js';
import { loadBookmarks, saveBookmarks } from './store/bookmarks.js';
import { checksumOfData } from './store/checksum.js';
import { loadHorizon } from './store/horizon.js';
import { type Snapshot, takeSnapshot } from './store/snapshot.js';
import { asOnlyWriter } from './store/write-lock.js';
import {
  checkFacts,
  factsByPath,
  type LinkFact,
  onlyLinkFacts,
  type SuppliedFacts,
  typedEndpoint,
  withLinkFacts,
} from './supplied-facts.js';
import { toFileLine } from './transfers/file-line.js';
import { hasData } from './transfers/rebuild.js';

export interface IngestOptions extends SuppliedFacts {
  home?: string;
  /** The other names of some endpoints, by their main names. The home remembers them. */
  aliases?: AliasDeclarations;
  /** @internal The link facts of some paths, for where neither the log nor the other options give them. */
  links?: readonly PathRule<LinkFact>[];
  /** `total` is null where it is not known. */
  onProgress?(step: string, done: number, total: number | null): void;
  /** Called about a file that is passed over, or that can be read only in part. */
  onWarning?(message: string): void;
}

export interface IngestResult {
  added: number;
  /** Records that the store, or an earlier row, already had. */
  duplicates: number;
  /** Stored records that were replaced, since more is now known of them. */
  updated: number;
  rejected: number;
  /** The first 100 rejected rows, of those that no earlier ingest read. */
  rejections: Rejection[];
  /** Sound entries with nothing to learn from, such as failed transfers, of those that no earlier ingest read. */
  skipped: number;
}

const MOST_REJECTIONS_LISTED = 100;

/** Adds what is new in some logs to the store. If any file cannot be read or recognised, nothing is added. */
export function ingest(files: string[], options: IngestOptions = {}): Promise<IngestResult> {
  return ingestWithFeed(files, null, options);
}

/** The same, with one more log that is no file. */
export async function ingestWithFeed(
  files: string[],
  feed: Feed | null,
  options: IngestOptions,
): Promise<IngestResult> {
  const home = resolveHome(options.home);
  const facts = checkFacts(options);
  const links = onlyLinkFacts(options.links ?? []);
  const declared = Object.entries(options.aliases ?? {}).map(([main, others]): [string, string[]] => [
    typedEndpoint(main, '--alias'),
    others.map((other) => typedEndpoint(other, '--alias')),
  ]);
  // Rotation leaves an empty log beside the full one, which should not keep the full one out.
  const found = await findLogs(files);
  const inputs = found.map((input) => (input.bytes === 0 && found.length > 1 ? { ...input, inFolder: true } : input));

  return asOnlyWriter(home, async (database) => {
    const stored = await takeSnapshot(database, home);
    const snapshot = { ...stored, aliases: withDeclared(stored.aliases, declared) };
    const addition = await beginAddition(snapshot);
    const shelf = await openShelf(snapshot, facts, links);
    const intake = { addition, factsOf: factsByPath(facts, links, snapshot.aliases), horizon: await loadHorizon(home) };
    const { logs, rejections, skipped } = await readAll(feed ? [...inputs, feed] : inputs, shelf, intake, {
      ...options,
      ...facts,
    });
    if (!feed && inputs.length > 0 && inputs.every(({ inFolder }) => inFolder) && logs.every(isBlank)) {
      throw new InputError(`Found no transfer log in ${files.join(', ')}`);
    }
    if (declared.length > 0) await saveAliases(home, withDeclared(await loadDeclaredAliases(home), declared));
    const { added, updated } = await addition.commit({
      onLines: (done, total) => options.onProgress?.('Grouping files into transfers', done, total),
      onRebuilt({ origins }) {
        for (const origin of origins) (logs[origin] as LogOutcome).records++;
      },
    });
    await keepBookmarks(home, shelf, logs);
    const total = (count: 'records' | 'rejected'): number => logs.reduce((sum, log) => sum + log[count], 0);
    const duplicates = Math.max(0, total('records') - added);
    return { added, duplicates, updated, rejected: total('rejected'), rejections, skipped };
  });
}

/** Real logs have bad rows. Only a log with nothing else in it is a failure. */
export const hasOnlyBadRows = ({ rejected, added, updated, duplicates, skipped }: IngestResult): boolean =>
  rejected > 0 && added + updated + duplicates + skipped === 0;

interface Intake {
  addition: Addition;
  factsOf: ReturnType<typeof factsByPath>;
  /** What starts earlier has been deleted by retention, and stays out. */
  horizon: number;
}

const isBlank = ({ bookmark, rejected }: LogOutcome): boolean => bookmark === null && rejected === 0;

async function readAll(inputs: (LogInput | Feed)[], shelf: Shelf, intake: Intake, options: IngestOptions) {
  const { addition, factsOf, horizon } = intake;
  const isKept = ({ start }: { start: number | null }): boolean => start === null || start >= horizon;
  const logs: LogOutcome[] = [];
  const rejections: Rejection[] = [];
  let skipped = 0;
  let expired = 0;
  const sizes = inputs.map((input) => ('bytes' in input ? input.bytes : null));
  const total = sizes.includes(null) ? null : sizes.reduce((sum: number, bytes) => sum + (bytes ?? 0), 0);
  let done = 0;
  const onBytes = (count: number): void => {
    done += count;
    options.onProgress?.('Reading logs', done, total);
  };
  for (const [origin, input] of inputs.entries()) {
    const doneAfter = done + (sizes[origin] ?? 0);
    let expiredRecords = 0;
    const offer = (chunk: LogChunk): void => {
      const files = chunk.files.filter(hasData);
      const lines = files.filter(isKept).map((file) => toFileLine(file, factsOf(file)));
      const records = chunk.records.filter(isKept);
      addition.lines.append(lines, origin);
      addition.records.append(
        records.map((record) => withLinkFacts(record, factsOf(record))),
        origin,
      );
      rejections.push(...chunk.rejections.slice(0, MOST_REJECTIONS_LISTED - rejections.length));
      skipped += chunk.skipped + chunk.files.length - files.length;
      expiredRecords += chunk.records.length - records.length;
      expired += chunk.records.length - records.length + files.length - lines.length;
    };
    const log = await ('lines' in input
      ? readFeed(input, options, offer)
      : readNewPart(input, shelf, { ...options, onBytes }, offer));
    if (log.cutShort) addition.cutShort.append([log.cutShort]);
    logs.push({ ...log, records: log.records - expiredRecords });
    done = doneAfter;
  }
  if (expired > 0) {
    const day = new Date(horizon).toISOString().slice(0, 10);
    options.onWarning?.(`Retention keeps nothing from before ${day}. Entries left out: ${expired}.`);
  }
  return { logs, rejections, skipped };
}

async function openShelf(
  { home, aliases }: Snapshot,
  facts: SuppliedFacts,
  links: PathRule<LinkFact>[],
): Promise<Shelf> {
  const bookmarks = await loadBookmarks(home);
  // Another release may read what this one rejects.
  const { version } = createRequire(import.meta.url)('xfertune/package.json');
  const byStamp = new Map(bookmarks.map((bookmark) => [bookmark.stamp, bookmark]));
  return { bookmarks, byStamp, options: checksumOfData([version, facts, [...aliases], ...links]) };
}

function keepBookmarks(home: string, { bookmarks }: Shelf, logs: LogOutcome[]): Promise<void> {
  const used = logs.flatMap(({ bookmark, records }) => (bookmark ? [{ ...bookmark, records }] : []));
  const outdated = new Set(logs.map((log) => log.outdated));
  return saveBookmarks(
    home,
    used,
    bookmarks.filter((bookmark) => !outdated.has(bookmark)),
  );
}
