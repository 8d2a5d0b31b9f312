import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { IS_ROOT } from '../servers.js';

/** An authority, a host and a user, made by openssl and grid-proxy-init, so that the product checks none of its own work. */
export interface Grid {
  /** The path of the .pem or .key of ca, host or user, or of delegate.key, which is the FTS server's for proxies. */
  file(name: string): string;
  certDir: string;
  /** Makes a GridFTP server accept the user's proxies. */
  serverEnv: Record<string, string>;
  /** Writes a proxy, and gives its path. The flags are grid-proxy-init's. */
  proxy(name: string, ...flags: string[]): Promise<string>;
}

export const USER_DN = '/DC=org/O=Test/CN=User';
const keys = new Map<string, string | Buffer>();

export async function createGrid(cwd: string): Promise<Grid> {
  const file = (name: string): string => join(cwd, name);
  const issue = (who: string, subject: string, flags: string[]) =>
    execa('openssl', ['req', '-x509', '-nodes', '-days', '2', '-subj', subject, '-out', `${who}.pem`, ...flags], {
      cwd,
    });
  const ellipticKey = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-keyout', 'host.key'];
  const signed = ['-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
  const names = `subjectAltName=DNS:localhost,DNS:${hostname()},IP:127.0.0.1`;
  const certDir = file('certificates');
  mkdirSync(certDir, { recursive: true });
  for (const who of ['ca', 'user', 'delegate']) writeFileSync(file(`${who}.key`), rsaKeyOf(who), { mode: 0o600 });
  const authority = `/DC=org/O=Test/CN=Authority ${randomUUID()}`;

  await issue('ca', authority, ['-key', 'ca.key']);
  const [{ stdout: hash }] = await Promise.all([
    execa('openssl', ['x509', '-in', 'ca.pem', '-noout', '-hash'], { cwd }),
    issue('host', '/DC=org/O=Test/CN=localhost', [...ellipticKey, ...signed, '-addext', names]),
    issue('user', USER_DN, ['-key', 'user.key', ...signed]),
  ]);
  copyFileSync(file('ca.pem'), join(certDir, `${hash}.0`));
  writeFileSync(
    join(certDir, `${hash}.signing_policy`),
    `access_id_CA X509 '${authority}'\npos_rights globus CA:sign\ncond_subjects globus '"/DC=org/O=Test/*"'\n`,
  );
  writeFileSync(file('gridmap'), `"${USER_DN}" ${IS_ROOT ? 'nobody' : userInfo().username}\n`);
  chmodSync(cwd, 0o755);

  const trust = { X509_CERT_DIR: certDir };
  return {
    file,
    certDir,
    serverEnv: {
      ...trust,
      X509_USER_CERT: file('host.pem'),
      X509_USER_KEY: file('host.key'),
      GRIDMAP: file('gridmap'),
    },
    async proxy(name, ...flags) {
      const user = ['-cert', 'user.pem', '-key', 'user.key'];
      await execa('grid-proxy-init', [...user, '-out', name, ...flags], { cwd, env: trust });
      return file(name);
    },
  };
}

/** These are slow to make, so the grids of one process share them. */
function rsaKeyOf(who: string): string | Buffer {
  const key =
    keys.get(who) ??
    generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ type: 'pkcs8', format: 'pem' });
  keys.set(who, key);
  return key;
}
