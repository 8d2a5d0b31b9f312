import { expect, it } from 'vitest';
import { loadLog } from '../../../logs/read-log.js';
import { fixture, fixtureText, load } from '../support/logs.js';

const lines = fixtureText('fts-messages.jsonl').trim().split('\n');
const messages = lines.map((line) => JSON.parse(line));
const clean = await loadLog(fixture('fts-messages.jsonl'));

it('times the copy phase of a file, and skips a failure whatever rate it states', () => {
  expect([clean.files.length, clean.skipped, clean.rejections]).toEqual([2, 1, []]);
  expect(clean.files[0]).toEqual({
    start: Date.UTC(2026, 2, 2, 1, 15),
    end: Date.UTC(2026, 2, 2, 1, 15, 20, 500),
    source: 'se1.example.org',
    destination: 'se2.example.net',
    loggedBy: null,
    tool: 'fts',
    name: '/data/a.dat',
    job: 'job-1',
    user: '/CN=ann',
    bytes: 2e9,
    p: 4,
    bufferBytes: null,
  });
});

it('reads an old message, with strings for numbers and no copy phase', () => {
  expect(clean.files[1]).toMatchObject({
    start: Date.UTC(2026, 2, 2, 1, 16),
    end: Date.UTC(2026, 2, 2, 1, 16, 10),
    destination: 'se3.example.net',
    name: '/data/b.dat',
    job: 'job-2',
    bytes: 3e6,
    p: null,
    bufferBytes: 1_048_576,
  });
});

const each = (wrap) => messages.map((message) => JSON.stringify(wrap(message))).join('\n');

it.each([
  ['ended by 0x04 alone', lines.join('\x04')],
  ['from the spool', lines.map((line) => `CO ${line}\x04\n`).join('')],
  ['in a monitoring envelope', each((data) => ({ metadata: { type: 'complete' }, data }))],
  ['quoted by a broker', each((message) => ({ body: `${JSON.stringify(message)}\x04` }))],
  ['in a search result', JSON.stringify({ took: 3, hits: { hits: messages.map((data) => ({ _source: { data } })) } })],
  ['in a printed array', JSON.stringify(messages, null, 2)],
  ['printed one after another', messages.map((message) => JSON.stringify(message, null, 1)).join('')],
])('reads messages %s', async (_, text) => expect(await load(text)).toEqual(clean));
