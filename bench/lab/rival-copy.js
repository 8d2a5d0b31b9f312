// A copy steered by a rival tuner. Plain JavaScript over the build, so that it starts as quickly as the command does.
// Usage: node rival-copy.js NAME SOURCE DESTINATION HOME
import { copyWith } from '../../dist/agent/copy/copy.js';
import { loadLog } from '../../dist/logs/read-log.js';
import { falcon } from '../../dist/online/rivals/falcon.js';
import { fts3 } from '../../dist/online/rivals/fts3.js';
import { nelderMead } from '../../dist/online/rivals/nelder-mead.js';
import { RIVALS } from '../../dist/online/rivals/rivals.js';

// The defaults of these three suit links of 10 Gbit/s. Here they start from the best region of the lab's sweep.
const FOR_THE_LAB = {
  Falcon: () => falcon({ startCc: 16, p: 1, pp: 8, penalty: 1.005 }),
  FTS3: () => fts3({ streams: 1 }),
  'Nelder-Mead': () => nelderMead({ start: { cc: 16, p: 1, pp: 8 }, step: 2 }),
};

const [name, source, destination, home] = process.argv.slice(2);
const { records } = await loadLog(`${home}/history.csv`);
const prepare = FOR_THE_LAB[name.split(' ')[0]] ?? RIVALS.find((rival) => rival.name === name).prepare;
const trainingStarted = performance.now();
const tunerFor = prepare(records);
const trainingSeconds = (performance.now() - trainingStarted) / 1000;

const interruption = new AbortController();
process.on('SIGTERM', () => interruption.abort());
const result = await copyWith(tunerFor, { source, destination, home, signal: interruption.signal });
console.log(JSON.stringify({ decisions: result.decisions, trainingSeconds }));
process.exitCode = result.failed.length > 0 ? 1 : 0;
