import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { emptyKnowledge, type Knowledge } from '../../offline/knowledge.js';
import { knowledgePath, loadKnowledge } from '../../offline/knowledge-file.js';
import { withLoadSince } from '../present-knowledge.js';

// Polling also works where the home is on a network file system, or does not exist yet.
const POLL_MS = 250;
/** How often the records since the analysis are read for the load. Clients fetch the knowledge again when that changes. */
const LOAD_MS = 30_000;

/** The latest sound knowledge of a home. Each version is one object, which is never changed. */
export class LiveKnowledge {
  current: Knowledge = emptyKnowledge();
  readonly loads = { done: 0, failed: 0 };
  /** Whether the file on disk is not the one in use. */
  isBehind = false;
  private stamp: string | null = null;
  private loadReadAt = 0;

  constructor(
    private readonly home: string,
    private readonly log: Logger,
  ) {}

  async follow(signal: AbortSignal): Promise<void> {
    while (await sleep(POLL_MS, true, { signal }).catch(() => false)) await this.refresh();
  }

  async refresh(): Promise<void> {
    const path = knowledgePath(this.home);
    const stamp = await stampOf(path);
    if (stamp === this.stamp) return this.refreshLoad();
    this.stamp = stamp;
    try {
      const knowledge = await loadKnowledge(this.home);
      if (knowledge.histories.length === 0 && (await stampOf(path)) === null) throw new Error(`${path} is gone.`);
      this.current = await withLoadSince(knowledge, this.home);
      this.isBehind = false;
      this.loads.done++;
      this.log.info({ records: knowledge.records }, 'Loaded the knowledge');
    } catch (error) {
      this.isBehind = true;
      this.loads.failed++;
      this.log.warn(`${(error as Error).message} Answers go on from the ${this.current.records} records known before.`);
    }
  }

  private async refreshLoad(): Promise<void> {
    if (performance.now() - this.loadReadAt < LOAD_MS) return;
    this.loadReadAt = performance.now();
    this.current = await withLoadSince(this.current, this.home);
  }
}

/** Changes whenever the file or folder does. Null if there is none. */
export const stampOf = (path: string): Promise<string | null> =>
  stat(path).then(
    ({ ino, size, ctimeMs }) => `${ino} ${size} ${ctimeMs}`,
    ({ code }) => (code === 'ENOENT' ? null : String(code)),
  );
