import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadSite } from '../../../agent/site/config/load.js';
import { InputError } from '../../../logs/input-error.js';
import { pathLookup } from '../../../logs/path-rules.js';
import { site } from './site.js';

const EXAMPLE = /```yaml\n(.*?)```/s.exec(
  readFileSync(new URL('../../../docs/configuration.md', import.meta.url), 'utf8'),
)[1];

function loader() {
  const { file, write, folder } = site();
  const load = (content) => {
    write('site.yaml', content);
    return loadSite(file);
  };
  return { file, folder, load };
}

it("reads the manual's example, however it was saved", async () => {
  const { load } = loader();
  const clean = await load(EXAMPLE);
  expect(clean).toMatchObject({ retentionDays: 730, serve: { port: 8642 }, schedule: { at: '02:30' } });
  expect(clean.paths).toContainEqual({
    source: 'dtn1.example.org',
    destination: 'dtn2.example.net',
    values: { bandwidthMbps: 10_000, rttMs: 40, bufferBytes: 2 ** 25, maxCc: 32 },
  });
  for (const saved of [
    `\uFEFF${EXAMPLE.replaceAll('\n', '  \r\n')}`,
    Buffer.from(`\uFEFF${EXAMPLE}`, 'utf16le'),
    EXAMPLE.replace(/(^|[:-]) +/gm, (spacing) => spacing.replaceAll(' ', '\u00A0')),
  ]) {
    expect(await load(saved)).toEqual(clean);
  }
});

it('keeps names as text, and starts paths from its own folder', async () => {
  const { load, folder } = loader();
  expect(
    await load('version: 1\nhome: state\nsources:\naliases:\n  no: [1.10, "::1"]\n  yes: one\nserve:'),
  ).toMatchObject({
    home: join(folder, 'state'),
    sources: [],
    aliases: { no: ['1.10', '::1'], yes: ['one'] },
  });
});

it.each([
  ['retension: 90d', 'line 2: retension: unknown key. Did you mean retention?'],
  ['paths:\n  - max-p: 2\n  - max-p: 2\n    maxCC: 4', 'line 5: paths[1].maxCC: unknown key. Did you mean max-cc?'],
  ['report:\n  colour: red', 'line 3: report.colour: unknown key. Expected one of out'],
  ['paths:\n  - max-cc: 1.5', 'line 3: paths[0].max-cc: expected a whole number from 1 to 1000000, but got "1.5"'],
  ['paths:\n  - rtt-ms:', 'line 3: paths[0].rtt-ms: expected a number above 0, but got nothing'],
  ['paths:\n  - source: a\n  - max-cc: 4', 'line 3: paths[0]: expected a limit or a link fact'],
  ['paths:\n  - source: "*.org"\n    max-cc: 4', "line 3: paths[0].source: expected an endpoint's name, with no wild"],
  ['paths:\n  max-cc: 4', 'line 2: paths: expected a list'],
  ['retention: 90', 'line 2: retention: expected a time such as 90d'],
  ['retention: 6m', 'line 2: retention: expected a time such as 90d'],
  ['retention: 0d', 'line 2: retention: expected a time such as 90d'],
  ['retention: 1y\nretention: 1d', 'line 3: retention: given twice'],
  ['report:\n  out: transfer.log', 'line 3: report.out: expected a name that ends in .html'],
  ['serve: 80', 'line 2: serve: expected keys and values'],
  ['home: [a]', 'line 2: home: expected one value'],
  ['sources:\n  - tool: fts', 'line 3: sources[0]: expected either path or fts-endpoint'],
  ['sources:\n  - path: a\n    fts-hours: 4', 'line 4: sources[0].fts-hours: this goes only with fts-endpoint'],
  ['sources:\n  - *.log', 'line 3: a value that starts with * needs quotes'],
  ['aliases:\n  a: [x]\n  b: [X]', 'line 4: aliases.b: X also names a'],
  ['serve:\n\tport: 80', 'line 3: this is not valid YAML. Tabs'],
])('names the mistake in %j', async (text, message) => {
  const { load, file } = loader();
  await expect(load(`version: 1\n${text}\n`)).rejects.toThrow(`${file}, ${message}`);
});

it('needs a version that it knows, and a file of a sane size', async () => {
  const { load } = loader();
  await expect(load('')).rejects.toThrow('version: missing');
  await expect(load('version: 2\nnovelty: 1')).rejects.toThrow(/version 2.*Upgrade/);
  await expect(load('#'.repeat(2e6))).rejects.toThrow('over 1 MB');
});

it.each([
  'serve:\n  token: hunter22',
  'client:\n  server: http://ann:hunter22@example.org',
  'sources:\n  - fts-endpoint: https://example.org/?access_token=hunter22',
])('refuses the credential in %j without repeating it', async (text) => {
  const error = await loader()
    .load(`version: 1\n${text}`)
    .catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).not.toContain('hunter22');
});

it('meets any slip of the keys with a result or a message', async () => {
  const { load, file } = loader();
  const slip = fc.tuple(fc.nat(EXAMPLE.length), fc.nat(20), fc.constantFrom(...' \n\t:-[]{}"*&!|%?', '', '\n---\n'));
  const property = fc.asyncProperty(slip, async ([at, cut, typed]) => {
    const outcome = await load(EXAMPLE.slice(0, at) + typed + EXAMPLE.slice(at + cut)).catch((error) => error);
    if (outcome instanceof Error)
      expect([outcome instanceof InputError, outcome.message.startsWith(file)]).toEqual([true, true]);
    else expect(outcome.file).toBe(file);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('takes each number from the most specific rules, and the lowest of those, in any order', () => {
  const rules = [
    { source: 'A', destination: 'b', values: { cc: 64 } },
    { source: 'a', values: { cc: 16, p: 8 } },
    { destination: 'b', values: { p: 4 } },
    { values: { cc: 2, streams: 100 } },
  ];
  for (const order of [rules, rules.toReversed()]) {
    const lookUp = pathLookup(order, (name) => (name === 'a2' ? 'a' : name));
    expect(lookUp(['a2'], ['B'])).toEqual({ cc: 64, p: 4, streams: 100 });
    expect(lookUp(['x', 'a'], ['c'])).toEqual({ cc: 16, p: 8, streams: 100 });
    expect(lookUp(['b'], ['a'])).toEqual({ cc: 2, streams: 100 });
  }
});
