import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { xfertune } from '../../bench/support/command.js';
import { filesOf } from '../../bench/support/dataset.js';
import { analyze, copy, ingest, loadKnowledge, recommend } from '../../index.js';
import { train } from '../../offline/train.js';
import { MB, PATH, queryFor, record, sweep } from '../offline/histories.js';
import { workspace } from '../support/copying.js';
import { withEmptyRcloneConfig } from '../support/rclone.js';
import { describeWith } from '../support/requirements.js';

const LINK = { bandwidthMbps: 1000, rttMs: 40, bufferBytes: 500_000 };
const ELSEWHERE = { source: 'c', destination: 'd', ...LINK };
const FOR_RCLONE = queryFor(MB, { tool: 'rclone' });

describe.each(['globus-url-copy', 'fts', null])('with only records of the tool %s', (tool) => {
  const knowledge = train([...sweep({ tool }), record({ tool, cc: 512, p: 1 })]);

  it('answers for rclone as if it knew only the link', () => {
    const { reason, ...answer } = recommend(train([]), { ...FOR_RCLONE, ...LINK });
    expect(recommend(knowledge, FOR_RCLONE)).toMatchObject({ ...answer, basis: 'heuristic' });
  });

  it('lends them to rclone on no like path', () => {
    expect(recommend(knowledge, ELSEWHERE).basis).toBe('nearest-cluster');
    expect(recommend(knowledge, { ...ELSEWHERE, tool: 'rclone' }).basis).toBe('heuristic');
  });

  it("does not let them outweigh one record of rclone's own", () => {
    const both = train([...sweep({ tool }), record({ tool: 'rclone', cc: 8, p: 1, pp: 0 })]);
    expect(recommend(both, queryFor(10 * MB, { tool: 'rclone' })).reason).toContain('from 1 rclone transfer');
  });
});

it('says what it did with records that name no tool', () => {
  const knowledge = train(sweep());
  expect(recommend(knowledge, FOR_RCLONE).reason).toContain('72 records of no named tool');
  expect(recommend(knowledge, { ...PATH, tool: 'globus-url-copy' }).reason).toContain("taken for globus-url-copy's");
});

it('recommends no knob that rclone lacks, whatever its records say', () => {
  const knowledge = train(sweep({ tool: 'rclone', fileBytes: MB }));
  expect(recommend(knowledge, FOR_RCLONE)).toMatchObject({ basis: 'history', pp: 0 });
  expect(recommend(knowledge, queryFor(MB))).toMatchObject({ basis: 'history', pp: 0 });
  const huge = { files: 1, bytes: 1e11 };
  expect(recommend(knowledge, { source: 'vault:a', destination: '/data', ...huge }).p).toBeGreaterThan(1);
  expect(recommend(knowledge, { source: '/data', destination: 'vault:a', ...huge }).p).toBe(1);
  expect(recommend(knowledge, { source: 'dtn1', destination: 'vault:a' }).reason).toContain(
    'of rclone from dtn1 to vault',
  );
});

describeWith(['rclone'], 'from a log to a copy', () => {
  withEmptyRcloneConfig();

  it("gives rclone's flags and copies nothing of an unlabelled log, unless it is labelled as rclone's", async () => {
    const { root, source, destination, home } = workspace(filesOf(40, 1000));
    const rows = [1, 2, 3, 4, 6, 8].map((cc) => `localhost,localhost,40,40000,${cc},1,0,${cc === 3 ? 90 : 10}`);
    const log = join(root, 'log.csv');
    writeFileSync(log, ['source,destination,files,bytes,cc,p,pp,throughput_mbps', ...rows].join('\n'));
    const ends = { source: `${source}/`, destination, tool: 'rclone', home };
    const outcome = async () => ({
      basis: recommend(await loadKnowledge(home), ends).basis,
      flags: (await xfertune(['recommend', source, destination, '--tool=rclone', '--flags', '--home', home])).stdout,
      reason: (await copy({ ...ends, dryRun: true })).decisions[0].reason,
    });
    const cold = await outcome();
    expect(cold).toMatchObject({ basis: 'heuristic', reason: expect.stringContaining('No history fits') });

    await ingest([log], { home });
    await analyze({ home });
    expect(await outcome()).toEqual(cold);

    rmSync(home, { recursive: true });
    await ingest([log], { home, tool: 'rclone' });
    await analyze({ home });
    const warm = await outcome();
    expect(warm).toMatchObject({ basis: 'history', flags: '--transfers 3' });
    expect(warm.reason).not.toBe(cold.reason);
  });
});
