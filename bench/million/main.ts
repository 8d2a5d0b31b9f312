// Time and memory to plan and journal long lists of real, empty files. Usage: npx tsx bench/million/main.ts
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { inScratch } from '../support/measure.js';

const PER_FOLDER = 1000;
const worker = fileURLToPath(new URL('plan-and-journal.ts', import.meta.url));

await inScratch(async (root) => {
  const list = join(root, 'list');
  let folders = 0;
  for (const files of [100_000, 300_000, 1_000_000]) {
    for (; folders < files / PER_FOLDER; folders++) {
      const names = Array.from({ length: PER_FOLDER }, (_, index) => `run-${folders}/events-${folders}-${index}.root`);
      mkdirSync(join(root, `source/run-${folders}`), { recursive: true });
      for (const name of names) writeFileSync(join(root, 'source', name), '');
      appendFileSync(list, names.map((name) => `file://${root}/source/${name} file://${root}/copy/${name}\n`).join(''));
    }
    for (const run of ['first run', 'with that journal to read']) {
      const { stdout } = await execa(process.execPath, [
        ...process.execArgv,
        worker,
        list,
        join(root, `home-${files}`),
      ]);
      console.log(`${files} files, ${run}: ${stdout}`);
    }
  }
}, '/dev/shm');
