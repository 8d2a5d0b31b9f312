import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { connect, MiB, serving } from '../harness.js';
import { startRawServer } from '../wire/raw-server.js';

const NO_VALIDATORS = { headers: { etag: null, 'last-modified': null } };

describe('parts', () => {
  it('are p in number, never tiny, and together replace a longer file', async () => {
    const { server, out, planned, move, expectCopied } = await serving({ big: 2 * MiB + 3, small: 1000, empty: 0 });
    writeFileSync(join(out, 'big'), Buffer.alloc(3 * MiB));
    const pieces = [await planned('big'), await planned('small'), await planned('empty')];
    const heard = await move(pieces, { p: 4 });
    expectCopied('big', 'small', 'empty');
    expect(heard.bytes).toBe(2 * MiB + 1003);
    expect(heard.seen[0]).toEqual({ size: pieces[0].size, version: pieces[0].version });
    expect(server.requests.slice(3).map(({ url }) => url)).toEqual([...Array(4).fill('/big'), '/small', '/empty']);
  });

  it('are written in place, sparing the rest', async () => {
    const { out, planned, move, copied } = await serving({ a: 'abcdef' });
    writeFileSync(join(out, 'a'), '......');
    await move([await planned('a', { offset: 2, length: 3 })]);
    expect(`${copied('a')}`).toBe('..cde.');
  });

  it.each([
    ['ignores Range', { ranges: false }],
    ['gives no validator', NO_VALIDATORS],
  ])('give way to one stream when the server %s', async (_, options) => {
    const { server, planned, move, expectCopied } = await serving({ a: MiB, b: MiB }, options);
    const pieces = [await planned('a'), await planned('b')];
    expect(await move([pieces[0]], { p: 4 })).toMatchObject({ bytes: MiB, drainings: 1, errors: [] });
    await move([pieces[1]], { p: 4 });
    expectCopied('a', 'b');
    expect(server.requests.filter(({ url }) => url === '/b')).toHaveLength(2);
  });

  it.each([
    ['the whole file', { ranges: false }],
    ['another range', { headers: { 'content-range': 'bytes 0-9/100' } }],
  ])('fail as unsupported, unwritten, when answered with %s', async (_, options) => {
    const { out, piece, move } = await serving({ a: 100 }, options);
    expect((await move([piece('a', { range: { offset: 10, length: 10 } })])).kinds).toEqual(['unsupported']);
    expect(readdirSync(out)).toEqual([]);
  });
});

describe('a changed file', () => {
  it.each([
    ['ETag', {}, { etag: '"new"' }],
    ['Last-Modified', { etag: null }, { etag: null, 'last-modified': 'Thu, 01 Jan 2015 00:00:00 GMT' }],
  ])('shows by its %s, even in the last part only', async (_, before, after) => {
    const intercept = (request, _, serve) =>
      serve({ headers: request.headers.range.endsWith(`-${MiB - 1}`) ? after : before });
    const { planned, piece, move } = await serving({ a: MiB }, { intercept });
    for (const changing of [await planned('a'), piece('a', { size: MiB })])
      expect((await move([changing], { p: 4 })).kinds).toEqual(['changed']);
  });

  it('shows by its size, or by a range that is gone', async () => {
    const { piece, move } = await serving({ a: 100 }, NO_VALIDATORS);
    const pieces = [piece('a', { size: 99 }), piece('a', { size: 300, range: { offset: 200, length: 100 } })];
    expect((await move(pieces)).kinds).toEqual(['changed', 'changed']);
  });
});

describe('a body', () => {
  it.each([
    ['a length', {}],
    ['chunks', { 'content-length': null }],
    ['chunks on a closing connection', { 'content-length': null, connection: 'close' }],
  ])('with %s is transient when cut short', async (_, headers) => {
    const { piece, move } = await serving({ a: 1000 }, { cutAfter: 500, headers });
    expect((await move([piece('a')])).kinds).toEqual(['transient']);
  });

  it.each([
    ['whole', [], 'abcdef'],
    ['cut short', ['transient'], 'abc'],
  ])('is checked with a range probe when it ends with the connection: %s', async (_, kinds, body) => {
    const intercept = (request, _, serve) =>
      request.headers.range ? serve() : request.socket.end(`HTTP/1.0 200 OK\r\n\r\n${body}`);
    const { server, piece, move } = await serving({ a: 'abcdef' }, { intercept, ...NO_VALIDATORS });
    expect((await move([piece('a')])).kinds).toEqual(kinds);
    expect(server.requests).toHaveLength(2);
  });

  it('is checked with HEAD where ranges do not work', async () => {
    const intercept = (request, _, serve) =>
      request.method === 'HEAD' ? serve() : request.socket.end('HTTP/1.0 200 OK\r\n\r\nabc');
    const { piece, move } = await serving({ a: 'abcdef' }, { intercept, ...NO_VALIDATORS });
    expect((await move([piece('a')])).kinds).toEqual(['transient']);
  });

  it('is taken as it comes when the server will not tell the length at all', async () => {
    const server = await startRawServer((_, socket) => socket.end('HTTP/1.0 200 OK\r\n\r\nabc'));
    const { piece, move } = await connect(server.url);
    expect((await move([piece('a')])).seen).toEqual([{ size: 3, version: null }]);
  });
});

it('reports a large file of unknown size before writing, once, and only if it can move in parts', async () => {
  const intercept = (request, _, serve) => serve({ ranges: request.url === '/a' });
  const { out, piece, move, expectCopied } = await serving({ a: 16 * MiB, b: 16 * MiB }, { intercept });
  expect((await move([piece('a'), piece('b')])).kinds).toEqual(['large']);
  expect(readdirSync(out)).toEqual(['b']);
  await move([piece('a')]);
  expectCopied('a', 'b');
});

it('fails a piece whose source or target is a folder, and moves the rest', async () => {
  const { out, piece, move, expectCopied } = await serving({ 'folder/x': 1, blocked: 1, a: 1 });
  mkdirSync(join(out, 'blocked'));
  expect((await move([piece('folder'), piece('blocked'), piece('a')])).kinds).toEqual(['permanent', 'permanent']);
  expectCopied('a');
});
