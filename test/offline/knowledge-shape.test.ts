import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isKnowledge } from '../../offline/knowledge-shape.js';
import { train } from '../../offline/train.js';
import { recommend } from '../../online/recommend.js';
import { numberIn, QUICK, queryFor, record } from './histories.js';

it('turns any records into knowledge that can be read back and gives a sane answer', () => {
  const whole = (min, max) => fc.option(fc.integer({ min, max }), { freq: 8 });
  const anyRecord = fc.record({
    start: whole(0, 2e9).map((seconds) => seconds && 1000 * seconds),
    tool: fc.constantFrom(null, 'http'),
    bandwidthMbps: whole(1, 100_000),
    rttMs: whole(0, 300),
    files: fc.integer({ min: 1, max: 5000 }),
    bytes: whole(0, 2e9),
    cc: whole(1, 300),
    p: whole(1, 64),
    pp: whole(0, 100),
    throughputMbps: numberIn(-6, 11).map(Math.exp),
  });
  fc.assert(
    fc.property(
      fc.array(anyRecord.map(record), { maxLength: 40, size: 'max' }),
      numberIn(0, 25),
      (records, logSize) => {
        const knowledge = JSON.parse(JSON.stringify(train(records)));
        expect(isKnowledge(knowledge)).toBe(true);
        const { cc, p, pp, lowMbps, throughputMbps, highMbps } = recommend(knowledge, queryFor(Math.exp(logSize)));
        expect([cc, p, pp].every(Number.isInteger) && cc >= 1 && p >= 1 && pp >= 0).toBe(true);
        expect(throughputMbps === null || (lowMbps > 0 && lowMbps < throughputMbps && throughputMbps <= highMbps)).toBe(
          true,
        );
      },
    ),
    QUICK,
  );
});
