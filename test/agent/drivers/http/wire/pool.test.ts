import { expect, it, vi } from 'vitest';
import { MiB, manyFiles, move as moveWith, serving } from '../harness.js';

const slowly = { intercept: (_request, _response, serve) => setTimeout(serve, 10) };
const files = manyFiles(40, 100);
const names = Object.keys(files);

it.each([
  [128, 8],
  [3, 3],
])('looks up many files within a cap of %i over %i connections', async (maxConnections, expected) => {
  const { server, planned } = await serving(files, slowly, { maxConnections });
  await Promise.all(names.map((name) => planned(name)));
  expect(server.connections).toBe(expected);
});

it('hands the connections of lookups to a mover, and closes those beyond its setting', async () => {
  const { server, planned, move } = await serving(files, slowly);
  const pieces = await Promise.all(names.map((name) => planned(name)));
  let open = 0;
  await move(pieces, { cc: 3 }, { draining: () => (open = server.openConnections()) });
  expect([server.connections, open]).toEqual([8, 3]);
});

it('keeps warm connections when the setting rises, sheds them when it drops, and lets all go when idle', async () => {
  const { server, piece, move } = await serving(files, slowly);
  const pieces = names.map((name) => piece(name));
  await move(pieces, { cc: 4 });
  await move(pieces, { cc: 6, pp: 2 });
  let open = 0;
  await move(pieces, { cc: 2 }, { draining: () => (open = server.openConnections()) });
  expect([server.connections, open]).toEqual([6, 2]);
  await vi.waitFor(() => expect(server.openConnections()).toBe(0), 10_000);
});

it('serves lookups and a second mover while one mover could fill the cap', async () => {
  const { server, driver, piece, planned, move } = await serving({ ...files, other: MiB }, slowly, {
    maxConnections: 2,
  });
  const finished = [];
  const long = move(
    names.map((name) => piece(name)),
    { cc: 4, pp: 1 },
  ).then(() => finished.push('long'));
  await vi.waitFor(() => expect(server.requests.length).toBeGreaterThan(4), { interval: 1 });
  await planned('other');
  await moveWith(driver.createMover(), [piece('other')]);
  finished.push('short');
  await long;
  expect([finished, server.connections]).toEqual([['short', 'long'], 2]);
});

it('learns the round-trip time from the requests it makes anyway', async () => {
  const { server, driver, planned } = await serving(files, slowly);
  expect(driver.rttMs()).toBeNull();
  await planned('f0');
  expect(driver.rttMs()).toBeGreaterThan(5);
  expect(server.requests).toHaveLength(1);
});

it('rejects calls under way, and later ones, once closed', async () => {
  const { server, driver, piece, planned, move } = await serving(files, { intercept() {} });
  const calls = Promise.allSettled([move([piece('f0'), piece('f1')]), ...names.map((name) => planned(name))]);
  await vi.waitFor(() => expect(server.requests).toHaveLength(9));
  await driver.close();
  expect(new Set((await calls).map(({ reason }) => reason?.kind))).toEqual(new Set(['fatal']));
  await expect(planned('f0')).rejects.toThrow('closed');
  await vi.waitFor(() => expect(server.openConnections()).toBe(0));
});
