import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bytesOf, Queue } from '../../../../agent/copy/flow/queue.js';
import { gapsIn } from '../../../../agent/copy/ranges.js';
import { jobsOf } from '../jobs.js';

it('hands out every byte once, whatever the batches and whichever of them fail', () => {
  const sizes = fc.array(fc.oneof(fc.nat(1000), fc.nat(2e8)), { minLength: 1, maxLength: 20 });
  const batch = fc.record({
    bytes: fc.integer({ min: 2e6, max: 1e8 }),
    cc: fc.integer({ min: 1, max: 8 }),
    fails: fc.boolean(),
  });
  fc.assert(
    fc.property(sizes, fc.array(batch), (fileSizes, batches) => {
      const files = jobsOf(fileSizes);
      const queue = new Queue(files);
      const moved = [];
      while (queue.length > 0) {
        const { bytes, cc, fails } = batches.pop() ?? { bytes: 1e8, cc: 4 };
        const tasks = queue.take(bytes, { cc, p: 1, pp: 0 });
        expect(new Set(tasks.map(({ file }) => file)).size).toBe(tasks.length);
        if (!fails) moved.push(...tasks);
        for (const task of fails ? tasks : []) queue.giveBack(task);
        if (fails) queue.isolate(tasks.map(({ file }) => file));
      }
      expect(queue.bytes).toBe(0);
      for (const file of files) {
        const tasks = moved.filter((task) => task.file === file);
        expect(tasks.length).toBeGreaterThan(0);
        expect(tasks.reduce((sum, task) => sum + bytesOf(task), 0)).toBe(file.size);
        expect(
          gapsIn(
            tasks.map(({ range }) => range ?? { offset: 0, length: file.size }),
            file.size,
          ),
        ).toEqual([]);
      }
    }),
    { seed: 4 },
  );
});

it('gives each channel an equal part of large files', () => {
  const tasks = new Queue(jobsOf(Array(6).fill(1e9))).take(4e7, { cc: 4, p: 1, pp: 0 });
  expect(tasks.map(({ range }) => range)).toEqual(Array(4).fill({ offset: 0, length: 1e7 }));
});

it('passes over the files that it is told to avoid, and keeps their place in line', () => {
  const files = jobsOf([10, 10, 10]);
  const queue = new Queue(files);
  const one = { cc: 1, p: 1, pp: 0 };
  expect(queue.take(10, one, new Set([files[0]])).map(({ file }) => file)).toEqual([files[1]]);
  expect(queue.take(20, one).map(({ file }) => file)).toEqual([files[0], files[2]]);
});

it('starts with the files that would outlast the rest, and keeps the others in order', () => {
  const small = Array.from({ length: 40 }, (_, index) => 1e6 + index);
  const tasks = new Queue(jobsOf([...small, 2e7, 3e7])).takeWhole(42);
  expect(tasks.map(({ file }) => file.size)).toEqual([3e7, 2e7, ...small]);
});
