import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { parseTime } from '../../../logs/input/times.js';

afterEach(() => vi.unstubAllEnvs());

it.each([
  '2026-03-14T13:05:00Z',
  '2026-03-14 13:05:00',
  '2026-03-14T18:35:00.000+05:30',
  '2026-03-14 08:05:00 -0500',
  '2026/3/14 13:05',
  '20260314T130500Z',
  '14.03.2026 13:05:00',
  '3/14/2026 1:05:00 PM',
  'Sat, 14 Mar 2026 13:05:00 GMT',
  'March 14, 2026, 1:05 pm',
  '1773493500',
  '1773493500000',
  '1773493500000000',
  '3/14/26 13:05',
  '14-Mar-26 13:05',
  '14/Mar/2026:14:05:00 +0100',
  'Sat Mar 14 13:05:00 UTC 2026',
  '2026-03-14 08:05:00.000 -0500 EST',
  'Sat Mar 14 2026 14:05:00 GMT+0100 (Central European Standard Time)',
])('reads %s the same in any time zone', (text) => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  expect(parseTime(text, 'start')).toBe(Date.UTC(2026, 2, 14, 13, 5));
});

it('reads back any ISO time', () => {
  const date = fc.date({ min: new Date(0), max: new Date('9999-12-31'), noInvalidDate: true });
  fc.assert(
    fc.property(date, (time) => parseTime(time.toISOString(), 'start') === time.getTime()),
    { seed: 1 },
  );
});

it('invents no time of day for a bare date', () => expect(parseTime('2026-03-14', 'start')).toBeNull());

it.each(['2026-02-30T01:00:00Z', '2026-13-01 01:00', '2026-03-14 25:00', '46095.5', 'today'])('refuses %s', (text) =>
  expect(() => parseTime(text, 'start')).toThrow('start: expected a time such as'),
);

it('names the ambiguity of 01/02/2026', () => {
  expect(() => parseTime('01/02/2026 10:00', 'start')).toThrow('day and month could be swapped');
});

it.each(['2026-03-14 01:00 EST', 'Sat Mar 14 01:00:00 CET 2026'])('names the ambiguity of the zone in %s', (text) => {
  expect(() => parseTime(text, 'start')).toThrow('zones share names');
});

it('gives a time, none, or a plain error for any text', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0123-/.:, TZ+', '2026', '14', 'Mar', 'PM'), maxLength: 16 });
  const isSound = (each) => {
    try {
      return Number.isFinite(parseTime(each, 'start') ?? 0);
    } catch (error) {
      return error.name === 'RowError';
    }
  };
  fc.assert(fc.property(text, isSound), { seed: 1, numRuns: 1000 });
});
