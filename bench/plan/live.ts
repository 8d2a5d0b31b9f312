// `plan --execute` from two real servers, against `copy` from the better one. Each server is behind its own tc limit,
// in a network namespace that ends with the run. Needs root, iproute2, nginx, the GridFTP tools and `npm run build`.
//
//   npx tsx bench/plan/live.ts [http|gridftp]
import { chmodSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import type { ExecuteResult } from '../../agent/plan/execute/types.js';
import { aligned } from '../../agent/text/figures.js';
import { succeed } from '../support/command.js';
import { assertSameTree, writeTree } from '../support/dataset.js';
import { inScratch, secondsOf } from '../support/measure.js';
import { type Protocol, shapeLoopback, startLimitedSource } from './limited-source.js';

const MBPS = 100;
const SLOW_MBPS = 25;
const KILL_AFTER_SECONDS = 6;
const TARGET = 1.6;
/** 80 files of 1 to 7 MB, 314 MB in all. */
const TREE = Object.fromEntries(Array.from({ length: 80 }, (_, index) => [`f${index}`, (1 + (index % 7)) * 1e6]));

// Only a process that has left its parent's namespace may change the loopback.
if (
  readlinkSync('/proc/self/ns/net') === readlinkSync(`/proc/${process.ppid}/ns/net`) ||
  !process.env.XFERTUNE_BENCH_UNSHARED
) {
  const again = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  process.exitCode =
    (
      await execa('unshare', ['--net', ...again], {
        env: { XFERTUNE_BENCH_UNSHARED: '1' },
        stdio: 'inherit',
        reject: false,
      })
    ).exitCode ?? 1;
} else {
  const protocols = (['http', 'gridftp'] as const).filter((each) => (process.argv[2] ?? each) === each);
  for (const protocol of protocols) await inScratch((root) => contest(protocol, root));
}

async function contest(protocol: Protocol, root: string): Promise<void> {
  const [data, out] = [join(root, 'data'), join(root, 'out')];
  chmodSync(root, 0o755);
  writeTree(data, TREE);
  await shapeLoopback();
  const [a, b] = [await startLimitedSource(protocol, data, 1), await startLimitedSource(protocol, data, 2)];
  const plan = planCommand(root, { A: a.url, B: b.url, D: out });
  const rows = [[protocol, 'Seconds', 'Against copy', 'Files from A + B', 'Replans']];
  let alone: number | undefined;

  /** The whole command is timed, from an empty home. Every run must leave files with the source's checksums. */
  async function run(label: string, args: string[]): Promise<number> {
    let result: Partial<ExecuteResult> = {};
    const seconds = await secondsOf(async () => {
      result = JSON.parse(await succeed(['--home', join(root, `home-${rows.length}`), '--json', ...args]));
    });
    assertSameTree(data, out);
    rmSync(out, { recursive: true });
    alone ??= seconds;
    const split = ['A', 'B'].map((site) => result.links?.find(({ from }) => from === site)?.files ?? 0).join(' + ');
    rows.push([
      label,
      seconds.toFixed(1),
      `${(alone / seconds).toFixed(2)}×`,
      result.links ? split : '',
      `${result.replans?.length ?? ''}`,
    ]);
    for (const { atSeconds, reason, files } of result.replans ?? [])
      console.error(`${label}, ${atSeconds} s, ${files} moved: ${reason}`);
    return alone / seconds;
  }

  try {
    await Promise.all([a.limit(MBPS), b.limit(MBPS)]);
    await run('copy from one source', ['copy', a.url, out]);
    const gain = await run('plan, two sources', plan);
    await b.limit(SLOW_MBPS);
    await run(`plan, B at ${SLOW_MBPS} Mbps unannounced`, plan);
    await b.limit(MBPS);
    await Promise.all([
      run(`plan, B killed at ${KILL_AFTER_SECONDS} s`, plan),
      sleep(KILL_AFTER_SECONDS * 1000).then(b.stop),
    ]);
    console.log(
      `${aligned(rows).join('\n')}\nChecksums were equal. The target of ${TARGET}× is ${gain >= TARGET ? 'met' : 'MISSED'}.\n`,
    );
  } finally {
    await Promise.all([a.stop(), b.stop()]);
  }
}

function planCommand(root: string, urls: Record<string, string>): string[] {
  const [request, network] = [join(root, 'request.json'), join(root, 'network.json')];
  const sources = ['A', 'B'];
  const files = Object.entries(TREE).map(([name, bytes]) => ({ name, bytes, sources }));
  const links = sources.map((from) => ({ from, to: 'D', mbps: MBPS }));
  writeFileSync(request, JSON.stringify({ destination: 'D', files }));
  writeFileSync(network, JSON.stringify({ links, sites: Object.entries(urls).map(([name, url]) => ({ name, url })) }));
  return ['plan', request, '--network', network, '--execute'];
}
