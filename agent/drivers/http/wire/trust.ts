import { readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { TransferError } from '../../transfer-error.js';

/**
 * Whom to trust: `--cacert` alone if given, else $SSL_CERT_FILE or Node's own list, plus $NODE_EXTRA_CA_CERTS.
 * Parsing a bundle takes tens of milliseconds, so it happens once, and only if TLS is used.
 */
export function trustedAuthorities(cacert: string | null): () => SecureContext {
  let context: SecureContext | undefined;
  return () => {
    context ??= createSecureContext({ ca: cacert ?? fromEnvironment() });
    return context;
  };
}

function fromEnvironment(): string[] | undefined {
  const base = readBundle('SSL_CERT_FILE');
  const extra = readBundle('NODE_EXTRA_CA_CERTS');
  if (!base && !extra) return undefined;
  return [...new Set([...(base ?? rootCertificates), ...(extra ?? [])])];
}

function readBundle(variable: string): string[] | null {
  const path = process.env[variable];
  if (!path) return null;
  try {
    return [readFileSync(path, 'utf8')];
  } catch {
    throw new TransferError('fatal', `cannot read ${path}, which $${variable} names`);
  }
}
