import 'reflect-metadata';
import { type KeyObject, randomInt, webcrypto } from 'node:crypto';
import { AsnConvert } from '@peculiar/asn1-schema';
import { Name as Rdns } from '@peculiar/asn1-x509';
import * as x509 from '@peculiar/x509';
import { FtsError } from './fts-error.js';
import type { GridProxy } from './proxy-file.js';

const PROXY_CERT_INFO = '1.3.6.1.5.5.7.1.14';
// ProxyCertInfo in DER, with no limit on the path's length, for RFC 3820's inheritAll and for Globus's limited policy.
const INHERIT_ALL = Buffer.from('300c300a06082b06010505071501', 'hex');
const LIMITED = Buffer.from('300f300d060b2b060104019b5001010109', 'hex');
const LIMITED_POLICY = LIMITED.subarray(4);
const CLOCK_SKEW_MS = 5 * 60_000;
const CURVES: Record<string, string> = { prime256v1: 'P-256', secp384r1: 'P-384', secp521r1: 'P-521' };

/** Answers a certificate request with an RFC 3820 proxy for its key, followed by our chain, in PEM. */
export async function signProxy(requestPem: string, proxy: GridProxy, expires: number): Promise<string> {
  const issuer = new x509.X509Certificate(proxy.chain[0] ?? '');
  const info = issuer.getExtension(PROXY_CERT_INFO);
  if (!info && /CN=(limited )?proxy$/.test(issuer.subject)) {
    throw new FtsError('fatal', `${proxy.origin} is a legacy proxy; make an RFC 3820 one, with -rfc`);
  }
  const serial = randomInt(2 ** 28, 2 ** 31);
  const certificate = await x509.X509CertificateGenerator.create(
    {
      serialNumber: serial.toString(16),
      issuer: issuer.subjectName,
      subject: withCommonName(issuer.subjectName, String(serial)),
      notBefore: new Date(Date.now() - CLOCK_SKEW_MS),
      notAfter: new Date(expires),
      publicKey: requestedKey(requestPem),
      signingKey: await signingKey(proxy.key),
      signingAlgorithm: { hash: 'SHA-256' },
      extensions: [
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature | x509.KeyUsageFlags.keyEncipherment, true),
        // A limited proxy may sign only limited ones.
        new x509.Extension(
          PROXY_CERT_INFO,
          true,
          info && Buffer.from(info.value).includes(LIMITED_POLICY) ? LIMITED : INHERIT_ALL,
        ),
      ],
    },
    webcrypto,
  );
  return `${[certificate.toString('pem'), ...proxy.chain].join('\n')}\n`;
}

function requestedKey(requestPem: string): x509.PublicKey {
  try {
    return new x509.Pkcs10CertificateRequest(requestPem).publicKey;
  } catch {
    throw new FtsError('fatal', 'FTS sent something other than a certificate request to delegate to');
  }
}

/** Goes by way of ASN.1, since a name that has been through text loses the string types of its parts. */
function withCommonName(name: x509.Name, commonName: string): x509.Name {
  const parts = [name, new x509.Name([{ CN: [commonName] }])].flatMap((each) => [
    ...AsnConvert.parse(each.toArrayBuffer(), Rdns),
  ]);
  return new x509.Name(AsnConvert.serialize(new Rdns(parts)));
}

function signingKey(key: KeyObject): Promise<webcrypto.CryptoKey> {
  const namedCurve = CURVES[key.asymmetricKeyDetails?.namedCurve ?? ''];
  if (!namedCurve && key.asymmetricKeyType !== 'rsa') {
    throw new FtsError('fatal', 'can delegate only with an RSA or ECDSA key');
  }
  const algorithm = namedCurve ? { name: 'ECDSA', namedCurve } : { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' };
  return webcrypto.subtle.importKey('pkcs8', key.export({ type: 'pkcs8', format: 'der' }), algorithm, false, ['sign']);
}
