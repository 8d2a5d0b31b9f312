import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { checkEndpoint } from '../../../../../agent/drivers/fts/rest/endpoint.js';
import { issueToken } from '../../../../../bench/support/fts-double/tokens.js';
import { FTS_DOUBLE, ftsClient, ftsDouble } from '../../../../support/fts-double.js';
import { describeWith } from '../../../../support/requirements.js';
import { scratchFolder } from '../../../../support/scratch.js';

const TOKEN = issueToken();

/** A client of a plain server that says little of itself. */
async function clientOf(handle, options) {
  const server = createServer((request, response) =>
    request.url === '/fts/whoami' ? response.end('{"vos":"dteam","novel":1}') : handle(request, response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return ftsClient(`http://127.0.0.1:${server.address().port}/fts/`, { BEARER_TOKEN: TOKEN }, options);
}

it.each([
  'fts.example:8446',
  'ftp://localhost',
  'http://fts.example',
  'http://localhost.example',
  'https://me:hunter2@fts.example',
])('refuses the endpoint %s', (text) =>
  expect(() => checkEndpoint(text)).toThrow(/^--fts-endpoint: expected (?!.*hunter2)/),
);

it('makes do with a sparse identity', async () => {
  expect((await clientOf()).identity).toEqual({ userDn: '', vos: ['dteam'], baseId: null, delegationId: null });
});

it.each([
  [400, '{"status":"400 Bad Request","message":"Missing sid"}', 'permanent', 'FTS answered 400: Missing sid'],
  [404, '{"http_message":"No such job"}', 'missing', 'No such job'],
  [409, 'null', 'permanent', '409'],
  [
    403,
    '<html><head><title>x</title></head><h1>Forbidden</h1></html>',
    'fatal',
    '403: Forbidden (with the token in $BEARER_TOKEN)',
  ],
  [302, '', 'fatal', 'a redirect'],
  [429, '', 'refused', '429'],
  [503, 'Database\ntimeout', 'refused', 'Database timeout'],
  [502, '', 'transient', '502'],
])('sorts a %i', async (status, body, kind, words) => {
  const client = await clientOf((_, response) =>
    response.writeHead(status, { 'retry-after': 7, location: '/' }).end(body),
  );
  const error = await client.request('GET', '/jobs').catch((thrown) => thrown);
  expect(error).toMatchObject({ kind, status, message: expect.stringContaining(words) });
  if (kind === 'refused') expect(error.retryAfterSeconds).toBe(7);
});

it.each([
  ['is no JSON', (response) => response.end('<html>')],
  ['never comes', (response) => response.destroy()],
  ['is cut short', (response) => response.write('{"job', () => response.destroy())],
])('cannot tell whether the server acted when a reply %s', async (_, reply) => {
  const client = await clientOf((_, response) => reply(response));
  await expect(client.request('POST', '/jobs', { body: {} })).rejects.toMatchObject({
    kind: 'transient',
    status: null,
  });
});

it('gives up on a silent server, on a signal, and when closed', async () => {
  const client = await clientOf((_, response) => response.write('['), { timeoutSeconds: 2 });
  await expect(client.request('GET', '/jobs')).rejects.toThrow('silent for 2 s');
  await expect(client.request('GET', '/jobs', { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  await Promise.all([expect(client.request('GET', '/jobs')).rejects.toThrow('closed'), client.close()]);
});

it('does not repeat a token that the server echoes', async () => {
  const client = await clientOf(({ url, headers }, response) =>
    response.writeHead(url.endsWith('bad') ? 400 : 200).end(JSON.stringify({ message: headers.authorization })),
  );
  expect(await client.request('GET', '/good')).toEqual({ message: 'Bearer ***' });
  await expect(client.request('GET', '/bad')).rejects.toThrow(/Bearer \*\*\*$/);
});

describeWith(FTS_DOUBLE, 'logging in to FTS', () => {
  it('verifies the server, by any of the usual settings', async () => {
    const { url, grid, requests } = await ftsDouble();
    const open = (trust) => ftsClient(url, { BEARER_TOKEN: TOKEN, ...trust });
    await expect(open({})).rejects.toMatchObject({ kind: 'fatal', message: expect.stringContaining('X509_CERT_DIR') });
    await expect(open({ X509_CERT_DIR: grid.file('absent') })).rejects.toMatchObject({ name: 'InputError' });
    expect(requests).toEqual([]);
    for (const trust of [
      { X509_CERT_DIR: grid.certDir },
      { SSL_CERT_DIR: grid.certDir },
      { SSL_CERT_FILE: grid.file('ca.pem'), X509_CERT_DIR: scratchFolder() },
      { NODE_EXTRA_CA_CERTS: grid.file('ca.pem') },
    ]) {
      expect((await open(trust)).identity.vos).toEqual(['dteam']);
    }
  });

  it("refuses a trusted authority's certificate for another name", async () => {
    const { url, env, grid, server } = await ftsDouble();
    server.setSecureContext({ cert: readFileSync(grid.file('user.pem')), key: readFileSync(grid.file('user.key')) });
    await expect(ftsClient(url, env.token)).rejects.toMatchObject({
      kind: 'fatal',
      message: expect.stringContaining('does not match'),
    });
  });

  it('follows a token as it expires and is renewed', async () => {
    const fts = await ftsDouble();
    const file = join(scratchFolder(), 'token');
    writeFileSync(file, TOKEN);
    fts.refuse(/whoami/);
    const client = await ftsClient(fts.url, { X509_CERT_DIR: fts.grid.certDir, BEARER_TOKEN_FILE: file });
    writeFileSync(file, '');
    expect(await client.request('GET', '/jobs')).toEqual([]);
    writeFileSync(file, issueToken({ exp: 1e9 }));
    await expect(client.request('GET', '/jobs')).rejects.toThrow(`the token in ${file} expired at 2001-09-09`);
    writeFileSync(file, issueToken({ sub: 'renewed' }));
    expect((await client.request('GET', '/whoami')).user_dn).toBe('renewed');
  });
});
