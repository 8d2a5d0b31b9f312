import fc from 'fast-check';
import { expect, it } from 'vitest';
import { JsonSplitter } from '../../../logs/input/json-splitter.js';

/** Each line is handed over in parts of `size` characters, as an overlong one is. */
function split(text, size = Infinity) {
  const parts = text.split('\n').flatMap((line, index) => {
    const count = Math.max(Math.ceil(line.length / size), 1);
    const partAt = (at) => (count === 1 ? line : line.slice(at * size, (at + 1) * size));
    return Array.from({ length: count }, (_, at) => ({ number: index + 1, text: partAt(at), ended: at === count - 1 }));
  });
  const splitter = new JsonSplitter('a.json');
  return [...splitter.take(parts), ...splitter.finish()];
}

const objects = fc.array(
  fc.dictionary(
    fc.string(),
    fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.string({ unit: fc.constantFrom(...'"\\{}[]') })),
  ),
  { maxLength: 4 },
);

const layouts = fc.constantFrom(
  (all, indent) => JSON.stringify(all, null, indent),
  (all, indent) => JSON.stringify({ before: [1], DATA: all, after: { n: 1 } }, null, indent),
  (all, indent) => all.map((each) => JSON.stringify(each, null, indent)).join(''),
  (all, indent) => all.map((each) => JSON.stringify(each, null, indent)).join('\x04\n'),
);

it('finds any objects in any layout, wherever the parts of a line end', () => {
  const findsAll = (all, layOut, indent, size) => {
    const found = split(layOut(all, indent), size).map(({ text }) => JSON.parse(text));
    expect(JSON.stringify(found)).toBe(JSON.stringify(all));
  };
  fc.assert(fc.property(objects, layouts, fc.nat(2), fc.integer({ min: 9, max: 60 }), findsAll), {
    seed: 1,
    numRuns: 300,
  });
});

it('loses only the line that is cut short, wherever it is cut', () => {
  const line = '{"a":"x\\"y","b":[{"c":1},2],"d":{"e":null}}';
  for (let length = 1; length < line.length; length++) {
    const found = split([line, line.slice(0, length), line, line].join('\n'));
    expect(found.filter(({ text }) => text === line).map((each) => each.line)).toEqual([1, 3, 4]);
  }
});

it('keeps the objects of a list that stops early, and reports the cut', () => {
  expect(split('[\n{"a":1},\n{"a":2},')).toEqual([
    { line: 2, text: '{"a":1}' },
    { line: 3, text: '{"a":2}' },
    { line: 3, text: '' },
  ]);
});

it.each(['['.repeat(101), '{"a":'.repeat(101)])('refuses deep nesting (%#)', (text) => {
  expect(() => split(text)).toThrow('a.json, line 1: expected JSON nested at most 100 deep');
});

it('refuses an endless object', () => {
  const splitter = new JsonSplitter('a.json');
  const part = [{ number: 1, text: 'x'.repeat(1e6), ended: false }];
  splitter.take([{ number: 1, text: '{"a":"', ended: false }]);
  expect(() => {
    for (;;) splitter.take(part);
  }).toThrow('expected a JSON object of at most');
});
