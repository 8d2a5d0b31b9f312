// Does all that a copy does to a list except move it: plans it, cuts it into batches, and journals each file.
import { keepHeapTight } from '../../agent/cli/heap.js';
import { Queue } from '../../agent/copy/flow/queue.js';
import { Journal, journalPath } from '../../agent/copy/journal/journal.js';
import { plan } from '../../agent/copy/plan/plan.js';
import { Routes } from '../../agent/copy/plan/routes.js';
import { readTransferList } from '../../agent/copy/plan/transfer-list.js';
import { resolveSettings } from '../../agent/copy/settings.js';

const [list = '', home = ''] = process.argv.slice(2);
keepHeapTight();
const started = performance.now();
const routes = new Routes(resolveSettings({ home }));
await plan(readTransferList(list), routes);
const journal = await Journal.open(journalPath(home, [list]), (reason) => {
  throw new Error(reason);
});
for (const route of routes.all) {
  for (const queue = new Queue(route.files); queue.length > 0; ) {
    const tasks = queue.take(1e9, { cc: 16, p: 1, pp: 8 });
    for (const { file, range } of tasks) journal.begun(file, range);
    for (const { file } of tasks) journal.done(file, file);
  }
}
await journal.close({ finished: false });
await routes.close();
const megabytes = Math.round(process.resourceUsage().maxRSS * 1024e-6);
console.log(`${((performance.now() - started) / 1000).toFixed(1)} s, ${megabytes} MB`);
