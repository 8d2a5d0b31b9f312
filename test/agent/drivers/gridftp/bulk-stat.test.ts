import { expect, it, vi } from 'vitest';
import { BulkStat } from '../../../../agent/drivers/gridftp/bulk-stat.js';

const FOLDER = 'ftp://host/data/';
const NAMES = Array.from({ length: 100 }, (_, index) => `f${index}`);
const LISTED = NAMES.map((name) => ({ name, stat: { size: 1 } }));

/** A double of a server, on which a file asked for by itself has size 2. */
function serverWith(listing, folderBytes = 4096) {
  const server = {
    list: vi.fn(async () => listing),
    stat: vi.fn(async (url) => ({ size: url === FOLDER ? folderBytes : 2 })),
  };
  const bulk = new BulkStat(server);
  const sizeOf = (name) =>
    bulk.stat(FOLDER + name).then(
      ({ size }) => size,
      ({ kind }) => kind,
    );
  return { server, ask: (names) => Promise.all(names.map(sizeOf)) };
}

it('answers a crowd from one listing, and the next crowd from a new one', async () => {
  const { server, ask } = serverWith(LISTED);
  expect(await ask([...NAMES, 'absent'])).toEqual([...NAMES.map(() => 1), 'missing']);
  await ask(NAMES);
  expect(server.list).toHaveBeenCalledTimes(2);
});

it.each([
  ['a few files', NAMES.slice(0, 5), 4096],
  ['a crowd in a huge folder', NAMES, 1e8],
])('asks about %s one by one', async (_, names, folderBytes) => {
  const { server, ask } = serverWith(LISTED, folderBytes);
  expect(await ask(names)).toEqual(names.map(() => 2));
  expect(server.list).not.toHaveBeenCalled();
});

it.each([
  ['has left entries out', { name: '?', error: new Error('omitted') }],
  ['has the name in other letters', { name: 'ABSENT', stat: { size: 1 } }],
])('does not take a file for missing from a listing that %s', async (_, entry) => {
  const { ask } = serverWith([...LISTED, entry]);
  expect((await ask([...NAMES, 'absent'])).at(-1)).toBe(2);
});

it('asks one by one where it may not list', async () => {
  const { server, ask } = serverWith(LISTED);
  server.list.mockRejectedValue(new Error('Permission denied'));
  expect(await ask(NAMES)).toEqual(NAMES.map(() => 2));
});
