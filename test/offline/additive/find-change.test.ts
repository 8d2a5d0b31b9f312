import { expect, it } from 'vitest';
import { train } from '../../../offline/train.js';
import { recommend } from '../../../online/recommend.js';
import { dated, NO_LINK, PATH, policed, sweep, sweeps } from '../histories.js';

const past = dated(sweeps(10), 0, 60);
const recordsUsed = (records) => train(records).histories[0].clusters[0].records;
const slowed = (runs) => runs.map((run) => ({ ...run, throughputMbps: run.throughputMbps / 3 }));

it('follows a path that has been different for some days, though its link facts are the same', () => {
  const { cc, p, throughputMbps } = recommend(train([...past, ...dated(policed(sweep()), 60, 65)]), PATH);
  expect(cc * p).toBeLessThanOrEqual(4);
  expect(throughputMbps).toBeLessThan(120);
});

it('follows a new sweep after a pause, however brief it was', () => {
  expect(recordsUsed([...past, ...dated(policed(sweep()), 70, 70.1)])).toBe(72);
});

it('follows the second of two sweeps, though no setting was repeated within either', () => {
  expect(recordsUsed([...dated(sweep(), 0, 0.1), ...dated(policed(sweep({ seed: 2 })), 30, 30.1)])).toBe(72);
});

it('follows the later of two changes', () => {
  const [slower, slowest] = [slowed(sweeps(3)), slowed(slowed(sweeps(2)))];
  expect(recordsUsed([...past, ...dated(slower, 60, 80), ...dated(slowest, 80, 90)])).toBe(144);
});

it.each([
  ['a busy afternoon', dated(slowed(sweep()), 60, 60.2)],
  ['one slow copy a month later', dated(slowed(sweep().slice(0, 25)), 90, 90.1)],
  ['a bad week that has passed', [...dated(slowed(sweep()), 60, 67), ...dated(sweeps(5), 67, 97)]],
])('keeps the history through %s', (_, later) => {
  expect(recordsUsed([...past, ...later])).toBe(past.length + later.length);
});

it.each([1, 2, 3, 4, 5])('does not take heavy noise for a change (seed %d)', (seed) => {
  const runs = [0, 10].flatMap((offset) => sweep({ seed: seed + offset, noise: 1, ...NO_LINK }));
  expect(recordsUsed(dated(runs, 0, 60))).toBe(144);
});
