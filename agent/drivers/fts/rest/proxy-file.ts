import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';
import { InputError } from '../../../../logs/input-error.js';
import { certificatesIn } from './authorities.js';
import { readSecretFile } from './secret-file.js';

/** An X.509 proxy, or a certificate whose key has no passphrase. */
export interface GridProxy {
  /** In PEM, the key's own certificate first. */
  chain: string[];
  key: KeyObject;
  /** When the first certificate of the chain to lapse does so, in epoch milliseconds. */
  expires: number;
  origin: string;
}

export const RENEW_PROXY = 'run voms-proxy-init or grid-proxy-init';

export async function readProxy(certificateFile: string, keyFile = certificateFile): Promise<GridProxy> {
  const certificateText = await textOf(certificateFile);
  const key = keyIn(keyFile === certificateFile ? certificateText : await textOf(keyFile), keyFile);
  const chain = certificatesIn(certificateText);
  const certificates = parseAll(chain);
  if (!certificates[0]?.checkPrivateKey(key)) {
    throw new InputError(`${certificateFile}: expected a PEM certificate that matches the private key`);
  }
  const expires = Math.min(...certificates.map(({ validTo }) => Date.parse(validTo)));
  return { chain, key, expires, origin: certificateFile };
}

async function textOf(path: string): Promise<string> {
  const text = await readSecretFile(path);
  if (text === null) throw new InputError(`Found no X.509 credential at ${path}; ${RENEW_PROXY}`);
  return text.replace(/^[ \t]+|[ \t\r]+$/gm, '');
}

function keyIn(text: string, path: string): KeyObject {
  if (/^(-----BEGIN |Proc-Type: 4,)ENCRYPTED/m.test(text)) {
    throw new InputError(`The key in ${path} has a passphrase; ${RENEW_PROXY} to make a proxy from it`);
  }
  try {
    return createPrivateKey(text);
  } catch {
    throw new InputError(`${path}: expected a PEM private key, as in an X.509 proxy`);
  }
}

function parseAll(chain: string[]): X509Certificate[] {
  try {
    return chain.map((pem) => new X509Certificate(pem));
  } catch {
    return [];
  }
}
