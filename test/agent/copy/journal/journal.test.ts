import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readJournal } from '../../../../agent/copy/journal/format.js';
import { Journal, keyOf, sealOf } from '../../../../agent/copy/journal/journal.js';
import { scratchFolder } from '../../../support/scratch.js';
import { jobsOf } from '../jobs.js';

const [small, large] = jobsOf([10, 300]);
const part = (offset) => ({ offset, length: 100 });

async function written() {
  const path = join(scratchFolder(), 'copy.jsonl');
  const journal = await Journal.open(path, expect.unreachable);
  journal.begun(small, null);
  journal.begun(large, part(0));
  journal.begun(large, part(100));
  journal.done(small, small);
  journal.stored(large, part(100));
  await journal.close({ finished: false });
  return path;
}

it('reads back what was done, stored and under way, and holds no password', async () => {
  const path = await written();
  expect(Object.fromEntries((await readJournal(path)).pasts)).toEqual({
    [keyOf(small)]: sealOf(small, small),
    [keyOf(large)]: {
      size: 300,
      version: 'v1',
      folder: 'ftp://b/',
      stored: [part(100)],
      begun: [part(0)],
    },
  });
  expect(readFileSync(path, 'utf8')).not.toContain('secret');
});

it('opens and goes on when it was cut short at any byte', async () => {
  const path = await written();
  const whole = readFileSync(path);
  for (let length = 0; length < whole.length; length++) {
    writeFileSync(path, whole.subarray(0, length));
    const journal = await Journal.open(path, expect.unreachable);
    journal.done(small, small);
    await journal.close({ finished: false });
    const { pasts } = await readJournal(path);
    expect(pasts.get(keyOf(small))).toBe(sealOf(small, small));
    expect(pasts.get(keyOf(large))?.stored ?? []).toEqual([]);
  }
});

it.each(['not json', '["stored","abc",1,"v",[0,1]]', '["begun","abc","f",[-1,5]]', '{}', 'null'])(
  'names the damaged line %s',
  async (line) => {
    const path = await written();
    appendFileSync(path, `${line}\n`);
    await expect(Journal.open(path, expect.unreachable)).rejects.toThrow(`${path} is damaged at line 7. Delete it`);
  },
);

it('refuses a newer format, and leaves it as it is', async () => {
  const path = await written();
  const newer = readFileSync(path, 'utf8').replace('"version":2', '"version":3');
  writeFileSync(path, newer);
  await expect(Journal.open(path, expect.unreachable)).rejects.toThrow('from a newer xfertune');
  expect(readFileSync(path, 'utf8')).toBe(newer);
});

it('marks a journal of version 1 as newer before it adds a ticket', async () => {
  const path = await written();
  writeFileSync(path, readFileSync(path, 'utf8').replace('"version":2', '"version":1'));
  const journal = await Journal.open(path, expect.unreachable);
  journal.handed(small, 'ticket', 7);
  await journal.close({ finished: false });
  const { version, pasts } = await readJournal(path);
  expect([version, ...pasts.values()]).toMatchObject([2, { ticket: 'ticket', seal: 7 }, { stored: [part(100)] }]);
});
