import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { splitCells, toCell, withoutFormulaGuard } from '../../../logs/input/cells.js';

it('reads back any cells that it wrote, none of which starts like a formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a \'",;=+-@') }).map((cell) => cell.trim());
  const readsBack = (texts) => {
    const cells = splitCells(texts.map(toCell).join(','), ',');
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
    expect(cells.map(withoutFormulaGuard)).toEqual(texts);
  };
  fc.assert(fc.property(fc.array(text, { minLength: 1 }), readsBack), { seed: 1, numRuns: 1000 });
});

it('keeps empty cells between tabs beside a quoted one', () => {
  expect(splitCells('\t\t"a ""b"""\t\tc\t', '\t')).toEqual(['', '', 'a "b"', '', 'c', '']);
});

it('splits any row that the CSV library accepts as the library does', () => {
  const agrees = (text) => {
    let row: string[];
    try {
      [row = ['']] = parse(text, { trim: true });
    } catch {
      return;
    }
    expect(splitCells(text, ',')).toEqual(row.map((cell) => cell.trim()));
  };
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom('a', ',', '"', ' ', '"a,b"') }), agrees), {
    seed: 1,
    numRuns: 1000,
  });
});
