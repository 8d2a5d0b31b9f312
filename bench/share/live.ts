// Three requests through `share --execute` on the WAN lab, judged by what is on the destination's disk. It needs root.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import type { Execution } from '../../agent/share/execute/execution.js';
import { executedPeriods } from '../../agent/share/execute/execution.js';
import { meanMbps, stepsOf } from '../../agent/share/timeline.js';
import { parseNumber } from '../../agent/text/values.js';
import { toMbps } from '../../logs/record.js';
import { makeDataset } from '../lab/datasets.js';
import { bytesIn, destinationUrl, emptyFolder, onLink, type Protocol, ROOT, sourceUrl, startOn } from '../lab/lab.js';
import { MAIN } from '../support/command.js';
import { assertSameTree } from '../support/dataset.js';

const program = new Command('tsx bench/share/live.ts')
  .argument('[protocol]', 'http or gridftp (default: both)')
  .option(
    '--mbps <n>',
    "the link's rate in the network file: no more than copies can get of the lab's 200",
    parseNumber,
    150,
  )
  .parse();
const { mbps } = program.opts<{ mbps: number }>();

const NETWORK = { links: [{ from: 'src', to: 'dst', mbps }] };
const bytesFor = (part: number, seconds: number): number => (part * mbps * seconds * 1e6) / 8;
/** They start with 55%, 30% and 15% of the link. Once the first is done, the second has 85%. */
const REQUESTS = [
  { id: 'floor', bytes: bytesFor(0.55, 30), minMbps: 0.55 * mbps },
  { id: 'plain', bytes: bytesFor(0.3, 30) + bytesFor(0.85, 20) },
  { id: 'capped', bytes: bytesFor(0.15, 52), maxMbps: 0.15 * mbps },
];
const WARM_UP_SECONDS = 5;

const protocols: Protocol[] = ['http', 'gridftp'];
const rows: Record<string, object> = {};
for (const protocol of protocols.filter((each) => (program.args[0] ?? each) === each)) {
  await onLink('near', () => measure(protocol));
}
console.log(`Rates in Mbps. "Together" is while all three ran, after the first ${WARM_UP_SECONDS} s.`);
console.table(rows);

async function measure(protocol: Protocol): Promise<void> {
  const folderOf = (id: string): string => join(ROOT, 'dst', id);
  const requests = REQUESTS.map((request) => ({
    ...{ ...request, from: 'src', to: 'dst', bytes: makeDataset(request.id, 'medium', request.bytes).bytes },
    source: sourceUrl(protocol, request.id),
    destination: destinationUrl(protocol, emptyFolder(folderOf(request.id))),
  }));
  const home = emptyFolder(join(ROOT, 'home'));
  const saved = (name: string, value: object): string => {
    writeFileSync(join(home, name), JSON.stringify(value));
    return join(home, name);
  };
  const files = [saved('requests.json', { requests }), '--network', saved('network.json', NETWORK)];
  const uncapped = [sourceUrl(protocol, 'floor'), destinationUrl(protocol, emptyFolder(folderOf('probe')))];
  const probe = await startOn(protocol, [
    process.execPath,
    MAIN,
    'copy',
    ...uncapped,
    '--cc',
    '16',
    '--p',
    '1',
    '--json',
    '--home',
    join(home, 'probe'),
  ]);
  console.log(
    `${protocol}: just before, one copy with no cap got ${JSON.parse(probe.stdout).throughputMbps.toFixed(0)} Mbps.`,
  );
  const running = startOn(protocol, [process.execPath, MAIN, 'share', ...files, '--execute', '--json', '--home', home]);
  const marks: { at: number; bytes: number[] }[] = [];
  while (!(await Promise.race([running, sleep(500)]))) {
    marks.push({ at: performance.now() / 1000, bytes: requests.map(({ id }) => bytesIn(folderOf(id))) });
  }
  const { exitCode, stdout, stderr } = await running;
  if (exitCode !== 0) throw new Error(`share exited with ${exitCode}:\n${stderr}\n${stdout}`);
  const execution: Execution = JSON.parse(stdout);
  const together = marks.filter(
    ({ bytes }) => bytes.some(Boolean) && requests.every((request, index) => (bytes[index] ?? 0) < request.bytes),
  );
  const [from, to] = [together.find(({ at }) => at >= (together[0]?.at ?? 0) + WARM_UP_SECONDS), together.at(-1)];
  if (!from || !to) throw new Error('The three never ran together');
  for (const [index, { id, bytes }] of requests.entries()) {
    assertSameTree(join(ROOT, 'src', id), folderOf(id));
    const against = (mbps: number, share = NaN): string =>
      `${mbps.toFixed(1)} of ${share.toFixed(1)} (${(100 * (mbps / share - 1)).toFixed(1)}%)`;
    const moved = (to.bytes[index] ?? 0) - (from.bytes[index] ?? 0);
    const meanShare = meanMbps(stepsOf(id, executedPeriods(execution)));
    rows[`${protocol} ${id}`] = {
      together: against(toMbps(moved, to.at - from.at), execution.slots[0]?.rates[id]),
      'start to finish': against(toMbps(bytes, execution.finishSeconds[id] ?? NaN), meanShare),
    };
  }
}
