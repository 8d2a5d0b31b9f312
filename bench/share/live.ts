// Three requests through `share --execute` on the WAN lab, judged by what is on the destination's disk. It needs root.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Execution } from '../../agent/share/execute/execution.js';
import { executedPeriods } from '../../agent/share/execute/execution.js';
import { meanMbps, stepsOf } from '../../agent/share/timeline.js';
import { toMbps } from '../../logs/record.js';
import { makeDataset } from '../lab/datasets.js';
import { bytesIn, destinationUrl, emptyFolder, onLink, type Protocol, ROOT, sourceUrl, startOn } from '../lab/lab.js';
import { MAIN } from '../support/command.js';
import { assertSameTree } from '../support/dataset.js';

/** Below the lab's 200 Mbps, as a link's rate should be what copies can really get of it. */
const NETWORK = { links: [{ from: 'src', to: 'dst', mbps: 150 }] };
/** They start at 80, 50 and 20 Mbps. Once the first is done, the second has 130. */
const REQUESTS = [
  { id: 'floor', bytes: 300e6, minMbps: 80 },
  { id: 'plain', bytes: 500e6 },
  { id: 'capped', bytes: 125e6, maxMbps: 20 },
];
const WARM_UP_SECONDS = 5;

const protocols: Protocol[] = ['http', 'gridftp'];
const rows: Record<string, object> = {};
for (const protocol of protocols.filter((each) => (process.argv[2] ?? each) === each)) {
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
