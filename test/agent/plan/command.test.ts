import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { faultsOf } from '../../../bench/plan/check-plan.js';
import { xfertune } from '../../../bench/support/command.js';
import { scratchFolder } from '../../support/scratch.js';

const network = {
  links: [
    { from: 'A', to: 'D', mbps: 1000 },
    { from: 'B', to: 'D', mbps: 1000 },
  ],
  groups: [],
  sites: [],
};
const files = [3, 3, 2, 2, 2].map((size, index) => ({ name: `f${index}`, bytes: size * 1e9, sources: ['A', 'B'] }));
const request = { destination: 'D', files };

function plan(asked, ...flags) {
  const folder = scratchFolder();
  const [requestFile, networkFile] = [join(folder, 'request.json'), join(folder, 'network.json')];
  writeFileSync(requestFile, JSON.stringify(asked, null, 1));
  writeFileSync(networkFile, JSON.stringify(network));
  return xfertune(['plan', requestFile, '--network', networkFile, '--home', folder, ...flags]);
}

describe('plan', { timeout: 60_000 }, () => {
  it('prints the best plan as JSON, and draws it', async () => {
    const chart = join(scratchFolder(), 'plan.svg');
    const answer = JSON.parse((await plan(request, '--json', '--time-limit', '50', '--chart', chart)).stdout);
    expect(answer).toMatchObject({ makespanSeconds: 48, lowerBoundSeconds: 48 });
    expect(faultsOf(network, request, answer)).toEqual([]);
    expect(readFileSync(chart, 'utf8')).toContain('>f4</text>');
  });

  it('gives the greedy plan, as a table, when there is no time for more', async () => {
    const there = { name: 'there', bytes: 1, sources: ['D'] };
    const { stdout } = await plan({ ...request, files: [...files, there] }, '--time-limit', '0.001');
    expect(stdout).toMatch(/^f0 +[AB] → D +0 +24$/m);
    expect(stdout).toContain('5 files (12 GB) to D in 5 hops. 1 file is already there.');
    expect(stdout).toContain('The plan takes 56 s, within 16.67% of the lower bound of 48 s.');
  });

  it.each([
    [[files[0], files[0]], /request\.json, line 12: files\[1\]: the file f0 is listed twice/],
    [[{ ...files[0], sources: ['C'] }], /File f0: the network has no site "C"/],
  ])('refuses a bad request by name (%#)', async (bad, message) => {
    const refusal = { exitCode: 2, stdout: '', stderr: expect.stringMatching(message) };
    expect(await plan({ ...request, files: bad }, '--time-limit', '50')).toMatchObject(refusal);
  });
});
