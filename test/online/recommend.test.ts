import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadLog } from '../../logs/read-log.js';
import { train } from '../../offline/train.js';
import { knowsEndpoint } from '../../online/query.js';
import { recommend } from '../../online/recommend.js';
import {
  fractionOfBest,
  GRID,
  MB,
  NO_LINK,
  numberIn,
  PATH,
  QUICK,
  queryFor,
  record,
  sweep,
  trueMbps,
} from '../offline/histories.js';
import { describeWithSharedData, sharedData } from '../support/requirements.js';

const SIZES = [0.1 * MB, 10 * MB, 1000 * MB];
const knowledge = train(SIZES.flatMap((fileBytes) => [1, 2].flatMap((seed) => sweep({ fileBytes, seed }))));
const NO_FIGURES = { throughputMbps: null, lowMbps: null, highMbps: null };
const bandOf = ({ throughputMbps, lowMbps }) => throughputMbps / lowMbps;

function expectBandToHold(answer, fileBytes) {
  expect(answer.lowMbps).toBeLessThan(trueMbps(answer, fileBytes));
  expect(answer.highMbps).toBeGreaterThan(trueMbps(answer, fileBytes));
}

describe('with a sweep of the path', () => {
  it.each([...SIZES, 0.03 * MB, 0.7 * MB, 80 * MB, 1e5 * MB])('is near the best for files of %d bytes', (fileBytes) => {
    const answer = recommend(knowledge, queryFor(fileBytes));
    expect(fractionOfBest(answer, fileBytes)).toBeGreaterThan(0.92);
    expectBandToHold(answer, fileBytes);
  });

  it('takes few streams when more buy nothing', () => {
    const { cc, p } = recommend(knowledge, queryFor(1000 * MB));
    expect(cc * p).toBeLessThanOrEqual(16);
  });

  it('widens the band away from the logged sizes, and gives up far from them', () => {
    const at = (fileBytes) => recommend(knowledge, queryFor(fileBytes));
    expect(bandOf(at(0.02 * MB))).toBeGreaterThan(1.25 * bandOf(at(0.1 * MB)));
    expect(at(100)).toMatchObject(NO_FIGURES);
  });

  it('answers for the typical dataset when given none, and says so', () => {
    expect(recommend(knowledge, PATH)).toMatchObject({ basis: 'history', reason: expect.stringContaining('typical') });
  });

  it('matches endpoints in any letter case', () => {
    expect(recommend(knowledge, { ...PATH, source: 'A.EXAMPLE.ORG' })).toEqual(recommend(knowledge, PATH));
    expect([knowsEndpoint(knowledge, 'B.Example.Net'), knowsEndpoint(knowledge, 'c')]).toEqual([true, false]);
  });

  it('tunes the other knobs around a pinned one', () => {
    const { cc, p } = recommend(knowledge, queryFor(1000 * MB, { pinned: { p: 1 } }));
    expect(p).toBe(1);
    expect(cc).toBeGreaterThan(8);
  });

  it('obeys every limit, the file count and the bandwidth', () => {
    const upTo = (max) => fc.integer({ min: 1, max });
    const limits = fc.record({
      files: upTo(50),
      maxCc: upTo(50),
      maxP: upTo(10),
      maxStreams: upTo(70),
      bandwidthMbps: upTo(2000),
    });
    fc.assert(
      fc.property(limits, numberIn(5, 25), fc.constantFrom(PATH.source, 'new'), (given, logSize, source) => {
        const query = { ...PATH, ...given, source, rttMs: 40, bytes: given.files * Math.exp(logSize) };
        const { cc, p, highMbps } = recommend(knowledge, query);
        expect(cc).toBeLessThanOrEqual(Math.min(given.files, given.maxCc));
        expect(p).toBeLessThanOrEqual(given.maxP);
        expect(cc * p).toBeLessThanOrEqual(given.maxStreams);
        expect(highMbps ?? 0).toBeLessThanOrEqual(given.bandwidthMbps);
      }),
      { ...QUICK, numRuns: 300 },
    );
  });
});

describe('on an unknown path', () => {
  const elsewhere = (link) => recommend(knowledge, queryFor(10 * MB, { source: 'new', ...link }));

  it('borrows from a like link, with a wider band', () => {
    const answer = elsewhere({ bandwidthMbps: 1000, rttMs: 50 });
    expect(answer).toMatchObject({ basis: 'nearest-cluster', reason: expect.stringContaining('nearest cluster') });
    expect(bandOf(answer)).toBeGreaterThan(1.25 * bandOf(recommend(knowledge, queryFor(10 * MB))));
  });

  it.each([{}, { rttMs: 40 }, { bandwidthMbps: 100_000, rttMs: 40 }, { bandwidthMbps: 1000, rttMs: 1 }])(
    'uses the heuristic and invents no throughput given %o',
    (link) => {
      expect(elsewhere(link)).toMatchObject({
        ...NO_FIGURES,
        basis: 'heuristic',
        reason: expect.stringContaining('BDP'),
      });
    },
  );

  it.each(SIZES)('still finds a fair setting for files of %d bytes', (fileBytes) => {
    const query = queryFor(fileBytes, { bandwidthMbps: 1000, rttMs: 40, bufferBytes: 500_000 });
    expect(fractionOfBest(recommend(train([]), query), fileBytes)).toBeGreaterThan(0.8);
  });
});

describe('with little history', () => {
  const copy = (rates, fields = {}) =>
    rates.map((throughputMbps, step) => {
      const cc = 4 * 2 ** step;
      const batch = { files: 6 * cc, fileBytes: MB * (1 + (step % 2) / 2), start: step * 3000, durationSeconds: 3 };
      return record({ ...NO_LINK, ...batch, tool: 'http', cc, p: 1, pp: 4, throughputMbps, ...fields });
    });

  it('repeats one sensible record, with a wide band', () => {
    const answer = recommend(train([record()]), PATH);
    expect(answer).toMatchObject({ cc: 8, p: 2, pp: 4, throughputMbps: expect.closeTo(500, 0) });
    expect(bandOf(answer)).toBeGreaterThan(1.4);
  });

  it('does not recommend one stream because nothing else was tried', () => {
    const answer = recommend(train(sweep({ settings: Array(50).fill({ cc: 1, p: 1, pp: 0 }) })), PATH);
    expect(fractionOfBest(answer)).toBeGreaterThan(0.8);
    expect(answer).toMatchObject({ ...NO_FIGURES, reason: expect.stringContaining('never tried') });
  });

  it('works when pp was always 0 and the link is not described', () => {
    const answer = recommend(train(sweep({ settings: GRID.filter(({ pp }) => pp === 0), ...NO_LINK })), PATH);
    expect(fractionOfBest(answer)).toBeGreaterThan(0.92);
    expectBandToHold(answer, 10 * MB);
  });

  it.each([
    [[100, 200, 390, 700], 32],
    [[100, 200, 400, 390], 16],
    [[100, 200, 400, 400], 16],
    [[100, 190, 150, 80], 8],
    [[300, 298, 301], 4],
  ])('learns from a copy whose doubling search saw %j that cc is best at %d', (rates, cc) => {
    const learnt = train(copy(rates));
    expect(learnt.histories.flatMap(({ clusters }) => clusters)).toHaveLength(1);
    expect(recommend(learnt, queryFor(MB, { tool: 'http' }))).toMatchObject({ cc, p: 1, pp: 4, basis: 'history' });
  });

  it('splits one huge file into streams though history only had many small ones', () => {
    expect(recommend(train(copy([100, 200, 390, 700])), { ...PATH, files: 1, bytes: 1e11 }).p).toBeGreaterThan(3);
  });

  it('keeps using a sweep of no named tool after a short copy that agrees with it', () => {
    const records = [...sweep({ fileBytes: MB }), ...copy([trueMbps({ cc: 4, p: 1, pp: 4 }, MB)])];
    expect(recommend(train(records), queryFor(MB, { tool: 'http' })).reason).toContain('72 transfers');
  });

  it("prefers the tool's own copy to a sweep that it contradicts", () => {
    const records = [...sweep({ fileBytes: MB }), ...copy([50, 90, 60, 30])];
    expect(recommend(train(records), queryFor(MB, { tool: 'http' }))).toMatchObject({ cc: 8, p: 1 });
  });
});

describe('with several tools', () => {
  const mixed = train([...sweep({ tool: 'globus-url-copy' }), record({ tool: 'http' })]);

  it("never passes one tool's history off as another's", () => {
    expect(recommend(mixed, { ...PATH, tool: 'rclone' }).basis).toBe('heuristic');
    expect(recommend(mixed, { ...PATH, tool: 'http' }).reason).toContain('1 http transfer');
  });

  it('takes the best-supported history when no tool is named', () => {
    expect(recommend(mixed, PATH).reason).toContain('72 globus-url-copy transfers');
  });
});

describeWithSharedData('on real GridFTP sweeps', () => {
  it('reaches 0.9 of the best on a campaign that it has not seen', async () => {
    const load = async (name) => (await loadLog(join(sharedData, 'xsede', `${name}.csv`))).records;
    const learnt = train([...(await load('SGData')), ...(await load('SG_2TData'))]);
    const unseen = (await load('SG_2Treal')).filter(({ files }) => files === 912);
    const meanAt = ({ cc, p, pp }) => {
      const runs = unseen.filter((run) => run.cc === cc && run.p === p && run.pp === pp);
      return runs.reduce((sum, run) => sum + run.throughputMbps, 0) / runs.length;
    };
    const answer = recommend(learnt, { source: 'stampede', destination: 'gordon', files: 912, bytes: unseen[0].bytes });
    expect(meanAt(answer) / Math.max(...unseen.map(meanAt))).toBeGreaterThan(0.9);
  });
});
