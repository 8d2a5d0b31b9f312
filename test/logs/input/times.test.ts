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
