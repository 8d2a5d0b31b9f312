import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../logs/input-error.js';
import { formatSpec, parseSpec } from '../../../online/forecast/spec.js';

const order = fc.integer({ min: 0, max: 32 });
const plain = fc.oneof(
  fc.constantFrom('MEAN', 'LAST', 'auto'),
  fc.tuple(fc.constantFrom('BM', 'AR', 'MA'), fc.integer({ min: 1, max: 32 })).map(([name, n]) => `${name}(${n})`),
  fc.tuple(order, order).map((terms) => `ARMA(${terms})`),
  fc.tuple(order, fc.constantFrom(0, 1, 2), order).map((terms) => `ARIMA(${terms})`),
  fc.tuple(order, fc.constantFrom('d', 0, 0.25, 0.499), order).map((terms) => `ARFIMA(${terms})`),
);
const canonical = fc.oneof(
  plain,
  fc.tuple(plain, fc.integer({ min: 1, max: 999 })).map((terms) => `REFIT(${terms})`),
  fc
    .tuple(plain, fc.integer({ min: 1, max: 999 }), fc.integer({ min: 200, max: 999 }))
    .map((terms) => `REFIT(${terms})`),
);

it('reads every form, in any case and with any spaces', () => {
  fc.assert(
    fc.property(canonical, fc.constantFrom('', ' ', '\t ', '\u00a0'), fc.boolean(), (text, space, lower) => {
      const typed = (lower ? text.toLowerCase() : text.toUpperCase()).replace(/^|$|[(),]/g, `${space}$&${space}`);
      expect(formatSpec(parseSpec(typed))).toBe(text);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('either refuses a damaged spec or reads it as one that it can write again', () => {
  fc.assert(
    fc.property(canonical, fc.nat(30), fc.nat(2), fc.constantFrom(...'(),.-d19 x', ''), (text, at, cut, added) => {
      let spec: unknown;
      try {
        spec = parseSpec(text.slice(0, at) + added + text.slice(at + cut));
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(parseSpec(formatSpec(spec))).toEqual(spec);
    }),
    { seed: 2, numRuns: 2000 },
  );
});

it.each(
  [
    ['', 'expected one of MEAN, LAST, BM(p)'],
    ['GARCH(1,1)', 'expected one of'],
    ['AR', 'expected AR(p)'],
    ['ARMA(1)', 'expected ARMA(p,q)'],
    ['ARMA(1,1', 'expected ARMA(p,q)'],
    ['MEAN(3)', 'expected MEAN'],
    ['AR(1 6)', 'p must be a whole number from 0 to 256, not "1 6"'],
    ['AR(-1)', 'p must be'],
    ['AR(257)', 'from 0 to 256'],
    ['BM(0)', 'from 1 to 256'],
    ['MA(33)', 'q must be a whole number from 0 to 32'],
    ['ARIMA(1,d,1)', 'd must be a whole number from 0 to 2'],
    ['ARFIMA(0,0.5,0)', 'below 0.5'],
    ['REFIT(AR(2),0)', 'every must be'],
    ['REFIT(AR(16),10,20)', 'window must be a whole number from 34'],
    ['REFIT(REFIT(MEAN))', 'another REFIT'],
    ['REFIT('.repeat(10_000), 'at most 200 characters'],
  ].map(([text, message]) => [message, text]),
)('says "%s"', (message, text) => {
  expect(() => parseSpec(text)).toThrow(message);
});
