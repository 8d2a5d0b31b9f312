import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect as connectTcp } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { startHttpServer } from '../../../../support/http-server.js';
import { describeWith } from '../../../../support/requirements.js';
import { scratchFolder } from '../../../../support/scratch.js';
import { connect, folderOf, MiB, serving } from '../harness.js';

afterEach(() => vi.unstubAllEnvs());

function useProxy(variable, url) {
  vi.stubEnv('no_proxy', '');
  vi.stubEnv(variable, url.replace('//', '//me:p%40ss@'));
}
const PROXY_AUTHORIZATION = `Basic ${btoa('me:p@ss')}`;

function certificateFor(name) {
  const [key, path] = ['key.pem', 'cert.pem'].map((file) => join(scratchFolder(), file));
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test`.split(' ');
  execFileSync('openssl', [...request, '-addext', `subjectAltName=${name}`, '-keyout', key, '-out', path], {
    stdio: 'ignore',
  });
  return { path, tls: { key: readFileSync(key), cert: readFileSync(path) } };
}

/** Tunnels to one port on loopback, for those who give the password. */
async function startTunnel(port) {
  const proxy = createServer().listen(0, '127.0.0.1');
  const targets = [];
  proxy.on('connect', (request, socket) => {
    targets.push(request.url);
    if (request.headers['proxy-authorization'] !== PROXY_AUTHORIZATION) return socket.end('HTTP/1.1 407 No\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, connectTcp(port, '127.0.0.1'), socket, () => {});
  });
  await once(proxy, 'listening');
  onTestFinished(() => void proxy.close());
  return { url: `http://127.0.0.1:${proxy.address().port}`, targets };
}

it('sends plain HTTP to a forward proxy as whole URLs, with no tunnel', async () => {
  const folder = folderOf({ a: 100 });
  const [proxy, origin] = [await startHttpServer(folder), await startHttpServer(folder)];
  useProxy('http_proxy', proxy.url);
  const { move, piece, expectCopied } = await connect(origin.url, folder);
  await move([piece('a')]);
  expectCopied('a');
  const headers = { host: new URL(origin.url).host, 'proxy-authorization': PROXY_AUTHORIZATION };
  expect([proxy.requests, origin.requests]).toMatchObject([[{ url: `${origin.url}a`, headers }], []]);
});

describeWith(['openssl'], 'HTTPS', () => {
  it.each(['--cacert', 'SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])('trusts the authority in %s', async (way) => {
    const { path, tls } = certificateFor('IP:127.0.0.1');
    if (way !== '--cacert') vi.stubEnv(way, path);
    const toolFlags = way === '--cacert' ? [way, path] : [];
    const { move, planned, expectCopied } = await serving({ a: MiB }, { tls }, { toolFlags });
    await move([await planned('a')], { p: 3 });
    expectCopied('a');
  });

  it('stops at a certificate from an unknown authority, or for another name', async () => {
    const unknown = await serving({ a: 1 }, certificateFor('IP:127.0.0.1'));
    const { path, tls } = certificateFor('DNS:other.example');
    const misnamed = await serving({ a: 1 }, { tls }, { toolFlags: ['--cacert', path] });
    for (const { planned } of [unknown, misnamed])
      await expect(planned('a')).rejects.toMatchObject({ kind: 'fatal', message: expect.stringContaining('--cacert') });
  });

  it('tunnels through a proxy, whose password the server never sees', async () => {
    const { path, tls } = certificateFor('IP:127.0.0.1');
    const { server, folder } = await serving({ a: MiB }, { tls });
    const { host, port } = new URL(server.url);
    const proxy = await startTunnel(port);
    useProxy('https_proxy', proxy.url);
    const { move, piece, expectCopied } = await connect(server.url, folder, { toolFlags: ['--cacert', path] });
    await move([piece('a')]);
    expectCopied('a');
    expect(proxy.targets).toEqual([host]);
    expect(server.requests[0].headers).not.toHaveProperty('proxy-authorization');

    vi.stubEnv('https_proxy', proxy.url);
    const anonymous = await connect(server.url, folder);
    expect((await anonymous.move([anonymous.piece('a')])).kinds).toEqual(['fatal']);
  });
});
