import { readdir, readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { InputError } from '../../../../logs/input-error.js';
import { causeOf } from '../../../../logs/system-error.js';
import { firstUsable } from '../../first-usable.js';
import { isHashedName, usualAuthorityFolder } from '../../grid-security.js';

const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];
const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** The grid's authorities and the web's, in PEM: an FTS server may have its certificate from either. */
export async function findAuthorities(env: NodeJS.ProcessEnv): Promise<string[]> {
  const named = async (variable: string, read: (path: string) => Promise<string[]>): Promise<string[] | null> => {
    const paths = env[variable]?.split(delimiter).filter(Boolean) ?? [];
    const unreadable = (error: NodeJS.ErrnoException): never => {
      throw new InputError(`Cannot read ${env[variable]}, which $${variable} names: ${causeOf(error)}`);
    };
    return paths.length > 0 ? (await Promise.all(paths.map(read)).catch(unreadable)).flat() : null;
  };
  const usual = async (path: string | undefined, read: (path: string) => Promise<string[]>): Promise<string[]> =>
    path ? read(path).catch(() => []) : [];
  const lists = [
    (await named('X509_CERT_DIR', inFolder)) ?? (await usual(await usualAuthorityFolder(), inFolder)),
    (await named('SSL_CERT_FILE', inFile)) ?? [
      ...rootCertificates,
      ...(await usual(await firstUsable(SYSTEM_BUNDLES), inFile)),
    ],
    (await named('SSL_CERT_DIR', inFolder)) ?? [],
    (await named('NODE_EXTRA_CA_CERTS', inFile)) ?? [],
  ];
  // Parsing is the slow part, and the lists overlap.
  return [...new Map(lists.flat().map((pem) => [pem.replace(/\s/g, ''), pem])).values()];
}

export const certificatesIn = (pem: string): string[] => pem.match(CERTIFICATE) ?? [];

const inFile = async (path: string): Promise<string[]> => certificatesIn(await readFile(path, 'utf8'));

async function inFolder(folder: string): Promise<string[]> {
  const certificates: string[] = [];
  for (const name of await readdir(folder)) {
    if (!isHashedName(name) && !/\.(pem|crt)$/.test(name)) continue;
    // A withdrawn authority often leaves a dangling link behind.
    certificates.push(...(await inFile(join(folder, name)).catch(() => [])));
  }
  return certificates;
}
