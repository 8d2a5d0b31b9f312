import { generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { findCredential } from '../../../../../agent/drivers/fts/rest/credentials.js';
import { createGrid } from '../../../../../bench/support/fts-double/grid.js';
import { describeWith } from '../../../../support/requirements.js';
import { scratchFolder } from '../../../../support/scratch.js';

const found = async (env) => (await findCredential(env))();

function fileOf(content, name = 'secret', folder = scratchFolder()) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

it('looks for a token in the order of the WLCG rules, past empty places', async () => {
  const XDG_RUNTIME_DIR = scratchFolder();
  fileOf('third\n', `bt_u${process.getuid()}`, XDG_RUNTIME_DIR);
  const env = { BEARER_TOKEN: ' first\n', BEARER_TOKEN_FILE: fileOf('second'), XDG_RUNTIME_DIR };
  expect((await found(env)).token).toBe('first');
  expect((await found({ ...env, BEARER_TOKEN: ' ' })).token).toBe('second');
  expect((await found({ XDG_RUNTIME_DIR, BEARER_TOKEN_FILE: fileOf('\n') })).token).toBe('third');
});

it.each([
  ['a byte-order mark and CR LF', '\uFEFFa.b-c_d\r\n'],
  ['UTF-16', Buffer.from('\uFEFFa.b-c_d\r\n', 'utf16le')],
])('reads a token file with %s', async (_, content) => {
  expect((await found({ BEARER_TOKEN_FILE: fileOf(content) })).token).toBe('a.b-c_d');
});

it('stops at what cannot be a token, and does not quote it', async () => {
  await expect(found({ BEARER_TOKEN: 'Bearer hunter2' })).rejects.toThrow(/^\$BEARER_TOKEN: expected one(?!.*hunter2)/);
  await expect(found({ BEARER_TOKEN_FILE: fileOf('x'.repeat(2 ** 21)) })).rejects.toThrow('too large');
  await expect(found({ BEARER_TOKEN_FILE: scratchFolder() })).rejects.toThrow('Cannot read');
});

describeWith(['openssl', 'grid-proxy-init'], 'an X.509 credential', () => {
  it('is refused, with the reason, if it cannot serve', async () => {
    const grid = await createGrid(scratchFolder());
    const proxy = readFileSync(await grid.proxy('proxy.pem'), 'utf8');
    const certificate = readFileSync(grid.file('user.pem'), 'utf8');
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const key = (more) => privateKey.export({ type: 'pkcs8', format: 'pem', ...more });
    const read = (content) => found({ X509_USER_PROXY: fileOf(content) });
    expect((await read(proxy.replaceAll('\n', ' \r\n'))).chain).toHaveLength(2);
    await expect(found({ X509_USER_PROXY: grid.file('absent') })).rejects.toThrow('Found no X.509 credential');
    await expect(read(certificate)).rejects.toThrow('expected a PEM private key');
    await expect(read(certificate + key())).rejects.toThrow('matches the private key');
    await expect(read(certificate + key({ cipher: 'aes-256-cbc', passphrase: 'locked' }))).rejects.toThrow(
      'passphrase',
    );
    vi.setSystemTime(Date.now() + 13 * 3_600_000);
    onTestFinished(() => vi.useRealTimers());
    await expect(read(proxy)).rejects.toThrow('expired at');
  });
});
