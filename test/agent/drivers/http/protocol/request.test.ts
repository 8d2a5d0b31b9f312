import { describe, expect, it } from 'vitest';
import { startHttpServer } from '../../../../support/http-server.js';
import { connect, folderOf, MiB, serving } from '../harness.js';

const answering = (status, headers) => ({ intercept: (_, response) => response.writeHead(status, headers).end('no') });

describe('a status', () => {
  it.each([
    [401, 'fatal'],
    [407, 'fatal'],
    [403, 'permanent'],
    [400, 'permanent'],
    [404, 'missing'],
    [410, 'missing'],
    [408, 'transient'],
    [429, 'refused'],
    [503, 'refused'],
    [500, 'transient'],
  ])('of %i is %s, in words that hold no secret', async (status, kind) => {
    const { server, piece, move } = await serving({}, answering(status));
    const source = `${server.url.replace('//', '//me:secret@')}a?token=secret`;
    const { errors } = await move([piece('a', { source })]);
    expect(errors).toMatchObject([{ kind, message: expect.stringContaining(`answered ${status}`) }]);
    expect(errors[0].message).not.toContain('secret');
  });

  it.each([
    ['7', 7],
    ['Thu, 01 Jan 2015 00:01:00 GMT', 60],
    ['soon', undefined],
  ])('with Retry-After: %s asks for a wait by the clock of the server', async (value, retryAfterSeconds) => {
    const headers = { 'retry-after': value, date: 'Thu, 01 Jan 2015 00:00:00 GMT' };
    const { planned } = await serving({}, answering(503, headers));
    await expect(planned('a')).rejects.toMatchObject({ kind: 'refused', retryAfterSeconds });
  });
});

describe('a redirect', () => {
  it.each(['/again', 'ftp://127.0.0.1/a'])('to %s is given up', async (location) => {
    const { server, piece, move } = await serving({}, answering(302, { location }));
    expect((await move([piece('a')])).kinds).toEqual(['permanent']);
    expect(server.requests.length).toBeLessThanOrEqual(11);
  });

  it('to another origin carries no credentials or headers of the user', async () => {
    const folder = folderOf({ a: 100 });
    const other = await startHttpServer(folder);
    const first = await startHttpServer(folder, answering(307, { location: `${other.url}a` }));
    const url = first.url.replace('//', '//me:p%40ss@');
    const { piece, move, expectCopied } = await connect(url, folder, { toolFlags: ['-H', 'X-Key: k'] });
    await move([piece('a')]);
    expectCopied('a');
    expect(first.requests[0].headers).toMatchObject({ authorization: `Basic ${btoa('me:p@ss')}`, 'x-key': 'k' });
    expect(other.requests[0].headers).not.toHaveProperty('authorization');
    expect(other.requests[0].headers).not.toHaveProperty('x-key');
  });

  it('is followed once for all ranges of a file, and again when its signature runs out', async () => {
    let signature = 1;
    const intercept = (request, response, serve) => {
      if (request.url === '/a') return response.writeHead(302, { location: `/a?sig=${signature}` }).end();
      return request.url === `/a?sig=${signature}` ? serve() : response.writeHead(403).end();
    };
    const { server, planned, move, expectCopied } = await serving({ a: 2 * MiB }, { intercept });
    const whole = await planned('a');
    await move([{ ...whole, range: { offset: 0, length: MiB } }], { p: 4 });
    expect(server.requests.filter(({ url }) => url === '/a')).toHaveLength(1);
    signature++;
    expect((await move([{ ...whole, range: { offset: MiB, length: MiB } }], { p: 4 })).errors).toEqual([]);
    expectCopied('a');
  });
});
