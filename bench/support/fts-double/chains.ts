import { randomUUID, type X509Certificate } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { execa } from 'execa';
import type { Grid } from './grid.js';

/** Why OpenSSL rejects a chain, or null. Node's TLS cannot be told to allow RFC 3820 proxies, and `openssl verify` can. */
export async function objectionToChain(chain: X509Certificate[], grid: Grid): Promise<string | null> {
  const file = grid.file(`${randomUUID()}.chain`);
  await writeFile(file, chain.join(''));
  const flags = ['-allow_proxy_certs', '-CAfile', grid.file('ca.pem'), '-untrusted', file];
  const { failed, stderr } = await execa('openssl', ['verify', ...flags, file], { reject: false });
  await rm(file, { force: true });
  return failed ? (/lookup: (.*)/.exec(stderr)?.[1] ?? stderr) : null;
}

/** The subject of the person behind a chain: a proxy's is its issuer's and one more part. */
export function ownerOf(chain: X509Certificate[]): string {
  const owner = chain.find(({ subject, issuer }) => !subject.startsWith(`${issuer}\nCN=`));
  return `/${owner?.subject.replaceAll('\n', '/')}`;
}
