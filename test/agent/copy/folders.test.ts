import { expect, it } from 'vitest';
import { finishFolders } from '../../../agent/copy/folders.js';
import { Patience } from '../../../agent/copy/patience.js';
import { Route } from '../../../agent/copy/route.js';

// A test double, as the machines that run these tests have no file system that ignores letter case.
it.each([
  ['ignores', (url) => url.toLowerCase(), ['failed', 'failed', 'done']],
  ['heeds', (url) => url, ['done', 'done', 'done']],
])('judges names that differ only in case on a destination that %s it', async (_, identityOf, states) => {
  const destination = { stat: async (url) => ({ identity: identityOf(url) }) };
  const route = new Route('http', { destination }, 'file://', 'file://', new Patience(0));
  route.files = ['README', 'readme', 'other'].map((name) => route.newFile(`file:///a/${name}`, `file:///b/${name}`));
  for (const file of route.files) file.state = 'done';
  await finishFolders(route);
  expect(route.files.map(({ state }) => state)).toEqual(states);
});
