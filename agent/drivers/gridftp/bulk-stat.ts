import { setImmediate as nextTurn } from 'node:timers/promises';
import { isFolder, nameOf, parentOf } from '../../location.js';
import type { Entry, Source, Stat } from '../driver.js';
import { TransferError } from '../transfer-error.js';

const FEWEST_TO_LIST = 64;
/** An entry of a listing costs the server and the link about this much less than a question of its own. */
const ENTRIES_PER_QUESTION = 6;
/** About the least that a file system spends on an entry of a folder. */
const BYTES_PER_ENTRY = 20;

/** What a listing says of each name: its facts, that it is missing, or nothing for sure. */
type Answers = (name: string) => Stat | 'missing' | undefined;

/** Answers many questions about one folder from a single listing, made after all of them were asked. */
export class BulkStat {
  private readonly gathering = new Map<string, { count: number; answers: Promise<Answers | null> }>();
  private readonly entriesSeen = new Map<string, number>();

  constructor(private readonly server: Pick<Source, 'stat' | 'list'>) {}

  async stat(url: string): Promise<Stat> {
    const answer = isFolder(url) ? undefined : (await this.join(parentOf(url)))?.(nameOf(url));
    if (answer === 'missing') throw MISSING;
    return answer ?? this.server.stat(url);
  }

  private join(folder: string): Promise<Answers | null> {
    const group = this.gathering.get(folder) ?? { count: 0, answers: this.answersFor(folder) };
    this.gathering.set(folder, group);
    group.count++;
    return group.answers;
  }

  private async answersFor(folder: string): Promise<Answers | null> {
    await nextTurn();
    const count = this.gathering.get(folder)?.count ?? 0;
    this.gathering.delete(folder);
    if (count < FEWEST_TO_LIST) return null;
    try {
      const entries = this.entriesSeen.get(folder) ?? ((await this.server.stat(folder)).size ?? 0) / BYTES_PER_ENTRY;
      if (entries > ENTRIES_PER_QUESTION * count) return null;
      const listing = await this.server.list(folder);
      this.entriesSeen.set(folder, listing.length);
      return answersIn(listing);
    } catch {
      // A folder may be open to questions and not to listing.
      return null;
    }
  }
}

const MISSING = new TransferError('missing', 'No such file or directory');

function answersIn(listing: Entry[]): Answers {
  const stats = new Map(listing.map((entry) => [entry.name, 'stat' in entry ? entry.stat : undefined]));
  const isWhole = listing.every((entry) => 'stat' in entry);
  // A file system that ignores letter case would find a file that the listing spells otherwise.
  const folded = new Set(listing.map(({ name }) => name.toLowerCase()));
  return (name) => stats.get(name) ?? (isWhole && !folded.has(name.toLowerCase()) ? 'missing' : undefined);
}
