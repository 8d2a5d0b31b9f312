import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { loadNetwork } from '../../../agent/network/load-network.js';
import { datasetOf } from '../../../agent/plan/request.js';
import { loadKnowledge, recommend } from '../../../index.js';
import { scratchFolder } from '../../support/scratch.js';
import { learntHome } from '../../support/serving.js';

function load(contents, options = {}) {
  const network = join(scratchFolder(), 'net.json');
  writeFileSync(
    network,
    typeof contents === 'string' || Buffer.isBuffer(contents) ? contents : JSON.stringify(contents),
  );
  return loadNetwork({ network, home: scratchFolder(), ...options }, []);
}
const LINK = { from: 'Zürich', to: 'B', mbps: 100 };
const CLEAN = JSON.stringify({ links: [LINK] }, null, 2);

test.each([
  ['UTF-16 and CRLF', Buffer.from(`\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['a comment, quotes and a last comma', `\uFEFF// The backbone\n${CLEAN.replace('100', '"100",')}`],
  ['odd spaces and accents', CLEAN.replaceAll('  ', '\u00A0').replace('"B"', '" B "').normalize('NFD')],
])('reads a file with %s like a clean one', async (_, contents) => {
  expect(await load(contents)).toEqual({ links: [LINK], groups: [], sites: [] });
});

test.each([
  [CLEAN.replace('100', '-1'), 'net.json, line 6: links[0].mbps: expected Mbps from 0 to 1e9, but got -1'],
  [CLEAN.replace('mbps', 'Mbps'), 'line 6: links[0].Mbps: unknown key. Did you mean mbps?'],
  [CLEAN.replace('"B",', '"B"'), 'line 6: not valid JSON: comma expected'],
  [Buffer.from(CLEAN, 'latin1'), 'line 4: links[0].from: expected UTF-8'],
  ['', 'it is empty'],
  [{ links: [{ ...LINK, to: 'http://me:hunter22@b/' }] }, 'links[0].to: expected no credentials or query in a name'],
  [{ links: [LINK, LINK] }, 'links[1]: the link Zürich → B is listed twice'],
  [{ links: [{ ...LINK, group: 'up' }] }, 'links[0].group: groups has none named up'],
  [{ links: [{ ...LINK, mbps: 0 }] }, 'unless changes follow'],
  [{ links: [{ from: 'A', to: 'B' }] }, 'No rate is known for A → B'],
])('names the place of mistake %#', async (contents, message) => {
  await expect(load(contents)).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(message) });
});

test('refuses what is too large or too deep, and names the keys that it passes over', async () => {
  await expect(load({ links: Array(20_001).fill(0) })).rejects.toThrow(/at most 20000 entries, but got 20001$/);
  await expect(load(' '.repeat(17e6))).rejects.toThrow('at most 16 MB');
  await expect(load('['.repeat(1e5))).rejects.toThrow('nested too deeply');
  const onWarning = vi.fn();
  await load({ links: [{ ...LINK, rttMs: 4 }] }, { onWarning });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/passed over.*"rttMs"$/)]]);
}, 30_000);

test("takes a missing rate from history, by a site's name or by its url", async () => {
  const home = await learntHome();
  const [from, to] = ['a.example.org', 'b.example.net'];
  const mbps = recommend(await loadKnowledge(home), { source: from, destination: to }).throughputMbps;
  expect(
    (
      await loadNetwork({ home }, [
        { from, to },
        { from, to },
      ])
    ).links,
  ).toEqual([{ from, to, mbps }]);
  const files = [
    { name: 'large', bytes: 5e10, sources: [from] },
    { name: 'empty', bytes: 0, sources: [from] },
    { name: 'there', bytes: 1, sources: [to] },
  ];
  const ofOne = recommend(await loadKnowledge(home), { source: from, destination: to, files: 1, bytes: 5e10 });
  const sized = await loadNetwork({ home }, [{ from, to }], datasetOf({ destination: to, files }));
  expect(sized.links[0].mbps).toBe(ofOne.throughputMbps);
  expect(sized.links[0].mbps).not.toBe(mbps);
  const sites = [{ name: 'A', url: `gsiftp://${from}/data/` }];
  expect((await load({ links: [{ from: 'A', to }, LINK], sites }, { home })).links).toEqual([
    { from: 'A', to, mbps },
    LINK,
  ]);
  await expect(loadNetwork({ home }, [{ from, to: 'c.example.com' }])).rejects.toThrow('No rate is known');
}, 60_000);
