import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { startHttpServer } from '../../../../support/http-server.js';
import { connect, folderOf, MiB, serving } from '../harness.js';
import { startRawServer } from '../wire/raw-server.js';

const md5 = (text, encoding = 'hex') => createHash('md5').update(text).digest(encoding);

describe('stat', () => {
  it.each([
    ['a', {}, { kind: 'file', size: MiB, ranges: true, version: expect.any(String) }],
    ['a', { ranges: false, headers: { 'accept-ranges': 'bytes' } }, { size: MiB, ranges: false }],
    ['a', { headers: { etag: null, 'last-modified': null } }, { size: MiB, ranges: false, version: null }],
    ['a', { ranges: false, headers: { 'content-length': null } }, { size: null, ranges: false }],
    ['empty', {}, { kind: 'file', size: 0 }],
    ['folder', {}, { kind: 'folder' }],
    ['folder/', {}, { kind: 'folder' }],
  ])('describes %s from a server with %j in one GET', async (name, options, expected) => {
    const { server, driver } = await serving({ a: MiB, empty: 0, 'folder/x': 1 }, options);
    expect(await driver.source.stat(server.url + name)).toMatchObject(expected);
    expect(server.requests.map(({ method }) => method)).toEqual(['GET']);
  });
});

describe('checksum', () => {
  it('reads a file or a range again', async () => {
    const { server, driver } = await serving({ a: 'abcdef' });
    expect(await driver.source.checksum(`${server.url}a`)).toBe(md5('abcdef'));
    expect(await driver.source.checksum(`${server.url}a`, { offset: 1, length: 2 })).toBe(md5('bc'));
  });

  it.each([
    { 'content-md5': md5('stated', 'base64') },
    { digest: `adler32=1, MD5=${md5('stated', 'base64')}` },
    { 'repr-digest': `md5=:${md5('stated', 'base64')}:` },
  ])('takes %j for the whole file only', async (headers) => {
    const { server, driver } = await serving({ a: 'abcdef' }, { headers });
    expect(await driver.source.checksum(`${server.url}a`)).toBe(md5('stated'));
    expect(await driver.source.checksum(`${server.url}a`, { offset: 0, length: 2 })).toBe(md5('ab'));
  });
});

describe('list', () => {
  it('follows a redirect of the index, and lends no credentials to the origin it leads to', async () => {
    const other = await startHttpServer(folderOf({ 'v2/a': 5 }));
    const intercept = (_, response) => response.writeHead(302, { location: `${other.url}v2/` }).end();
    const { server, driver } = await serving({}, { intercept }, { toolFlags: ['-u', 'me:secret'] });
    const entries = await driver.source.list(`${server.url.replace('//', '//me:secret@')}latest/`);
    expect(entries).toMatchObject([{ name: 'a', url: `${other.url}v2/a`, roughSize: 5 }]);
    await driver.source.stat(entries[0].url);
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
  });

  it.each([
    ['content-type: application/json\r\n\r\n{}', 'permanent', 'not a directory index'],
    ['content-length: 0\r\n\r\n', 'permanent', 'not a directory index'],
    ['content-length: 999999999\r\n\r\n', 'permanent', 'more than 256 MiB'],
    ['\r\n<title>Index of /</title><pre><a href="a">a</a>', 'transient', 'cut short'],
  ])('refuses the reply %j', async (rest, kind, words) => {
    const server = await startRawServer((_, socket) => socket.end(`HTTP/1.0 200 OK\r\n${rest}`));
    const { driver } = await connect(server.url);
    await expect(driver.source.list(server.url)).rejects.toMatchObject({
      kind,
      message: expect.stringContaining(words),
    });
  });
});
