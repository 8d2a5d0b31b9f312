// A process that uses the store or a lock. With KILL_AT_STEP=n it kills itself before its nth change to the disk.
// It runs the build, since compiling the source at each of its many starts would take most of the tests' time.
import files from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { ingest } from '../../../dist/logs/ingest.js';
import { acquireLock } from '../../../dist/logs/lock.js';
import { openBatchLog } from '../../../dist/logs/store/batch-log.js';
import { compactStore } from '../../../dist/logs/store/compact.js';
import { expireRecords } from '../../../dist/logs/store/expire.js';
import { recordAt } from './record.js';

let stepsLeft = Number(process.env.KILL_AT_STEP ?? Number.POSITIVE_INFINITY);
for (const name of ['mkdir', 'writeFile', 'rename', 'rm', 'rmdir']) {
  const original = files[name];
  files[name] = (...args) => {
    if (--stepsLeft === 0) process.kill(process.pid, 'SIGKILL');
    return original(...args);
  };
}
syncBuiltinESMExports();

async function waitToBeKilled() {
  console.log(process.pid);
  await sleep(60_000);
}

const actions = {
  ingest: async (home, ...logs) => console.log(JSON.stringify(await ingest(logs, { home }))),
  compact: compactStore,
  expire: (home, before) => expireRecords(home, Number(before)),
  async copies(home, firstRate, copyCount, batchCount) {
    let rate = Number(firstRate);
    for (let copy = 0; copy < Number(copyCount); copy++) {
      const log = openBatchLog(home);
      for (let batch = 0; batch < Number(batchCount); batch++) {
        await log.append(recordAt(rate++));
        await sleep(10);
      }
      await log.close();
    }
  },
  async endlessCopy(home, rate) {
    await openBatchLog(home).append(recordAt(Number(rate)));
    await waitToBeKilled();
  },
  async hold(path) {
    await acquireLock(path, { waitSeconds: 0 });
    await waitToBeKilled();
  },
  async count(path, counter, times) {
    for (let time = 0; time < Number(times); time++) {
      const lock = await acquireLock(path, { waitSeconds: 30 });
      const count = Number(await files.readFile(counter, 'utf8'));
      await files.writeFile(counter, String(count + 1));
      await lock.release();
    }
  },
};

const [action, ...args] = process.argv.slice(2);
await actions[action](...args);
