import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decimalMarkOf, parseNumber, plainNumber } from '../../../logs/input/numbers.js';

it.each([
  ['en-US', '.'],
  ['de-DE', ','],
  ['fr-FR', ','],
  ['de-CH', '.'],
])('reads any number as %s writes it', (locale, mark) => {
  const { format } = new Intl.NumberFormat(locale);
  const number = fc.tuple(fc.nat(), fc.constantFrom(1, 10, 1000)).map(([digits, scale]) => digits / scale);
  fc.assert(
    fc.property(number, (value) => parseNumber(format(value), mark, 'n') === value),
    { seed: 1, numRuns: 500 },
  );
});

it.each(['0x10', 'Infinity', '12 MB', '1,2,3', '1.2.3', '1e', '1 2'])('refuses %s', (text) => {
  expect(() => parseNumber(text, '.', 'n')).toThrow(`n: expected a number, but got "${text}"`);
});

it.each([
  [['1,234', '41,2'], ';', ','],
  [['1.234', '41.2'], ';', '.'],
  [['1.234', '1.234.567'], '\t', ','],
  [['1.234'], ',', '.'],
  [['1.234'], ';', null],
  [['1,234'], '\t', null],
])('takes the decimal mark of %j between %j to be %j', (cells, delimiter, mark) => {
  expect(decimalMarkOf(cells, delimiter)).toBe(mark);
});

it('does not guess at 1,234 when the file gives no hint', () => {
  expect(() => parseNumber('1,234', null, 'n')).toThrow('thousands separator');
});

it('takes its short cut only to the number that the long way gives', () => {
  const text = fc.string({ unit: fc.constantFrom(...'00123456789.,'), maxLength: 17, size: 'max' });
  const agrees = (each, mark) =>
    plainNumber(each, mark) === null || plainNumber(each, mark) === parseNumber(each, mark, 'n');
  fc.assert(fc.property(text, fc.constantFrom('.', ',', null), agrees), { seed: 1, numRuns: 2000 });
});
