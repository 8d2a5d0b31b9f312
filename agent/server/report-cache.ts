import { execaNode } from 'execa';
import { layoutOf } from '../../logs/store/layout.js';
import { tracesFolder } from '../copy/trace/save-trace.js';
import { LIMITS } from './limits.js';
import { stampOf } from './live-knowledge.js';
import { type PackedPage, packPage } from './packed-page.js';
import { Refusal } from './refusal.js';
import type { Context } from './route.js';

const REPORT_PROCESS = new URL('./report-process.js', import.meta.url);
/** The page gives ages, and a running copy adds to its log without changing any folder. */
const LONGEST_KEPT_MS = 600_000;
/** However often it is asked for, the report takes at most a fifth of the time of one core. */
const REST_PER_BUILD_TIME = 4;

/** Gives the report. It is built when it is asked for and the home has changed, once for all who are waiting. */
export function cachedReport(context: Context): () => Promise<PackedPage> {
  const { home, knowledge, log, stopping } = context;
  const folders = [layoutOf(home).segments, layoutOf(home).batchLogs, tracesFolder(home)];
  let page: PackedPage | undefined;
  let last = { loads: -1, stamps: '', endedAt: 0, tookMs: 0 };
  let underWay: Promise<void> | undefined;

  async function refresh(): Promise<void> {
    const [loads, stamps] = [knowledge.loads.done, String(await Promise.all(folders.map(stampOf)))];
    const startedAt = performance.now();
    const keptMs = page && stamps === last.stamps ? LONGEST_KEPT_MS : REST_PER_BUILD_TIME * last.tookMs;
    if (loads === last.loads && startedAt - last.endedAt < keptMs) return;
    try {
      page = await build(context);
    } catch (error) {
      if (!stopping.aborted) log.error(`Cannot build the report: ${(error as Error).message}`);
    }
    last = { loads, stamps, endedAt: performance.now(), tookMs: performance.now() - startedAt };
  }

  return async () => {
    underWay ??= refresh().finally(() => {
      underWay = undefined;
    });
    await underWay;
    if (!page) throw new Refusal(503, "The report could not be built. The server's log says why");
    return page;
  };
}

async function build({ home, site, stopping }: Context): Promise<PackedPage> {
  const { failed, stdout, stderr, shortMessage } = await execaNode(REPORT_PROCESS, {
    ipcInput: { home, site },
    encoding: 'buffer',
    cancelSignal: stopping,
    timeout: LIMITS.reportSeconds * 1000,
    reject: false,
  });
  if (failed) throw new Error(Buffer.from(stderr).toString() || shortMessage);
  return packPage(stdout);
}
