import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../logs/input-error.js';
import { knowledgePath, loadKnowledge, saveKnowledge } from '../../offline/knowledge-file.js';
import { train } from '../../offline/train.js';
import { scratchFolder } from '../support/scratch.js';
import { loadedHistory } from './histories.js';

const knowledge = train(loadedHistory());
const saved = JSON.stringify(knowledge);

async function errorFrom(text) {
  const home = scratchFolder();
  writeFileSync(knowledgePath(home), text);
  const error = await loadKnowledge(home).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(knowledgePath(home));
  return error.message;
}

it('reads back what was saved, in a home that did not exist', async () => {
  const home = join(scratchFolder(), 'new');
  await saveKnowledge(knowledge, home);
  expect(await loadKnowledge(home)).toEqual({ ...knowledge, analyzedAt: expect.any(Number) });
});

it('knows nothing when there is no file', async () => {
  expect(await loadKnowledge(scratchFolder())).toEqual({ version: 1, records: 0, histories: [] });
});

it('refuses a newer version', async () => {
  expect(await errorFrom('{"version": 2}')).toMatch(/newer xfertune.*version 2/);
});

it.each([
  ['is empty', ''],
  ['is cut short', saved.slice(0, 500)],
  ['holds null', 'null'],
  ['holds only a version', '{"version": 1}'],
  ['has a history of the wrong shape', '{"version": 1, "records": 1, "histories": [{}]}'],
  ['has a grid of the wrong size', saved.replace('"digits":"', '"digits":"00')],
  ['has knots out of order', saved.replace('"cc":[1,2', '"cc":[2,1')],
])('says to run analyze when the file %s', async (_, text) => {
  expect(await errorFrom(text)).toMatch(/damaged.*xfertune analyze/);
});
