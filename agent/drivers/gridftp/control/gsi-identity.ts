import { readdir, readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { type ConnectionOptions, checkServerIdentity, createSecureContext, type PeerCertificate } from 'node:tls';
import { firstUsable } from '../../first-usable.js';
import { isHashedName, usualAuthorityFolder, usualProxyPath } from '../../grid-security.js';
import { TransferError } from '../../transfer-error.js';
import type { Credentials } from '../tool-flags.js';

/** Who we are and whom we trust, from the places where the Globus tools look. */
export async function tlsOptions(host: string, { file, subject }: Credentials): Promise<ConnectionOptions> {
  const { X509_USER_PROXY, X509_USER_CERT, X509_USER_KEY } = process.env;
  const proxy = file ?? X509_USER_PROXY ?? (await firstUsable([usualProxyPath()]));
  const [certFile, keyFile] = proxy ? [proxy, proxy] : [X509_USER_CERT, X509_USER_KEY];
  if (!certFile || !keyFile) throw new TransferError('fatal', 'no X.509 credential found; run grid-proxy-init');
  try {
    const [cert, key, ca] = await Promise.all([readFile(certFile), readFile(keyFile), trustedAuthorities()]);
    return {
      // Under TLS 1.3 the GSI exchange has extra steps, on which servers differ.
      secureContext: createSecureContext({ cert, key, ca, maxVersion: 'TLSv1.2' }),
      checkServerIdentity: (_, certificate) =>
        subject ? checkSubject(subject, certificate) : checkHost(host, certificate),
    };
  } catch (error) {
    throw new TransferError('fatal', `cannot use the X.509 credential: ${(error as Error).message}`);
  }
}

async function trustedAuthorities(): Promise<Buffer[]> {
  const folder = process.env.X509_CERT_DIR ?? (await usualAuthorityFolder());
  if (!folder) throw new Error('no folder of trusted authorities; set X509_CERT_DIR');
  const authorities = [];
  for (const name of await readdir(folder)) {
    if (isHashedName(name)) authorities.push(await readFile(join(folder, name)));
  }
  return authorities;
}

function checkHost(host: string, certificate: PeerCertificate): Error | undefined {
  // Grid host certificates may put a service before the name, and Globus takes localhost to mean this machine's name.
  const CN = [certificate.subject.CN ?? []].flat().map((name) => name.replace(/^(host|ftp)\//, ''));
  const plain = { ...certificate, subject: { ...certificate.subject, CN: CN.at(-1) ?? '' } };
  const mismatch = checkServerIdentity(host, plain);
  return mismatch && host === 'localhost' ? checkServerIdentity(hostname(), plain) : mismatch;
}

function checkSubject(expected: string, certificate: PeerCertificate): Error | undefined {
  const parts = Object.entries(certificate.subject).flatMap(([key, values]) =>
    [values].flat().map((value) => `/${key}=${value}`),
  );
  const actual = parts.join('');
  return actual.toLowerCase() === expected.toLowerCase() ? undefined : new Error(`expected ${expected}, not ${actual}`);
}
