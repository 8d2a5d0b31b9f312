import { expect, it } from 'vitest';
import { loadLog } from '../../../logs/read-log.js';
import { fixture, fixtureText, load } from '../support/logs.js';

const [line] = fixtureText('gridftp.log').split('\n');
const fileIn = async (text) => (await load(`${text}\n`)).files[0];

it('reads sent and received files, and skips listings and failures', async () => {
  const { files, skipped, rejections } = await loadLog(fixture('gridftp.log'));
  expect([files.length, skipped, rejections]).toEqual([2, 2, []]);
  expect(files[0]).toEqual({
    start: Date.UTC(2026, 2, 2, 1, 15, 0, 250),
    end: Date.UTC(2026, 2, 2, 1, 15, 10, 500),
    source: 'dtn1.example.org',
    destination: '192.0.2.7',
    loggedBy: 'source',
    tool: 'globus-url-copy',
    name: '/data/run1/a.dat',
    job: '11111111-2222-3333-4444-555555555555',
    user: 'ann',
    bytes: 500_000_000,
    p: 4,
    bufferBytes: 4_194_304,
  });
  expect(files[1]).toMatchObject({ source: null, destination: 'dtn1.example.org', job: null, bufferBytes: null });
});

it('is not misled by a name that looks like fields', async () => {
  const { files } = await loadLog(fixture('gridftp.log'));
  expect(files[1]).toMatchObject({ name: '/in/my NBYTES=1 TYPE=LIST.txt', bytes: 9_000_000 });
});

it.each([
  ['a prefix from syslog', `Mar  2 01:15:10 dtn1 gridftp[7]: ${line}`],
  ['its fields in another order', line.split(' ').reverse().join(' ')],
  ['several stripes', line.replace('[192.0.2.7]', '2[192.0.2.7,192.0.2.8]')],
  ['a range', line.replace('RETR', 'ERET')],
  ['times in milliseconds', line.replaceAll(/(\.\d{3})000/g, '$1')],
])('reads a line with %s as the usual one', async (_, text) => expect(await fileIn(text)).toEqual(await fileIn(line)));

it('restores the zeros that old servers drop from microseconds', async () => {
  expect((await fileIn(line.replace('.500000', '.2500'))).end).toBe(Date.UTC(2026, 2, 2, 1, 15, 10) + 2.5);
});

it('keeps an IPv6 peer whole', async () => {
  expect((await fileIn(line.replace('192.0.2.7', '2001:db8::7'))).destination).toBe('2001:db8::7');
});

it.each([
  [line.replace('NBYTES=5', 'NBYTES=x'), 'NBYTES: expected a whole number'],
  [line.replace('START=20260302', 'START=20260230'), 'START: expected a time'],
  [line.replace('START=2026', 'START=2027'), 'ends before it starts'],
  [line.slice(0, 60) + line, 'run together'],
  [line.slice(0, line.indexOf('CODE=') + 7), 'cut short'],
])('rejects a bad line and keeps the one before (%#)', async (text, reason) => {
  const { files, rejections } = await load(`${line}\n${text}`);
  expect(files).toHaveLength(1);
  expect(rejections).toMatchObject([{ line: 2, reason: expect.stringContaining(reason) }]);
});

it('leaves the task unknown when the file stops in it', async () => {
  expect((await load(line.slice(0, line.indexOf('-2222')))).files).toMatchObject([{ job: null }]);
});
