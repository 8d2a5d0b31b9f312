import { expect, it } from 'vitest';
import { proxyFor } from '../../../../../agent/drivers/http/wire/proxy.js';

it.each([
  ['http://a.example', { http_proxy: 'p:1', HTTP_PROXY: 'q:1' }, 'http://p:1/'],
  ['https://a.example', { http_proxy: 'p:1', HTTPS_PROXY: 'https://q:1' }, 'https://q:1/'],
  ['https://a.example', { http_proxy: 'p:1' }, undefined],
])('picks the proxy for %s from %o', (url, env, expected) => {
  expect(proxyFor(new URL(url), env)?.href).toBe(expected);
});

it.each([
  ['*', 'a.example', true],
  ['other, .A.example', 'data.a.example', true],
  ['a.example', 'data.example', false],
  ['a.example:80', 'a.example', true],
  ['a.example:81', 'a.example', false],
  ['10.0.0.0/8', '10.1.2.3', true],
  ['10.0.0.0/8', '11.1.2.3', false],
  ['::1', '[::1]', true],
])('reads NO_PROXY=%s as exempting %s: %s', (NO_PROXY, host, exempt) => {
  expect(proxyFor(new URL(`http://${host}`), { http_proxy: 'p:1', NO_PROXY }) === null).toBe(exempt);
});

it('refuses a proxy it cannot speak to, without showing its password', () => {
  expect(() => proxyFor(new URL('http://a.example'), { http_proxy: 'socks5://me:secret@p' })).toThrow(
    /^Expected an http:\/\/ or https:\/\/ URL in \$http_proxy$/,
  );
});
