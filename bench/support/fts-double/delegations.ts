import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { execa } from 'execa';
import { objectionToChain, ownerOf } from './chains.js';
import type { Grid } from './grid.js';
import { HttpError, type User } from './model.js';

export interface Delegated {
  /** Epoch milliseconds. A test may bring it forward. */
  expires: number;
  /** A whole proxy, with the server's key, as GridFTP wants it. */
  file: string;
}

/** The proxies that users have delegated, by delegation id. */
export class Delegations extends Map<string, Delegated> {
  private readonly requests = new Map<string, Promise<string>>();

  constructor(private readonly grid: Grid) {
    super();
  }

  /** As on the real server, a user gets the same request again, and its subject is of no use. */
  request({ delegation_id: id }: User): Promise<string> {
    const flags = ['-subj', '/O=Dummy', '-key', this.grid.file('delegate.key')];
    const request = this.requests.get(id) ?? execa('openssl', ['req', '-new', ...flags]).then(({ stdout }) => stdout);
    this.requests.set(id, request);
    return request;
  }

  /** Stricter than the real server, which leaves it to the storage to reject a chain that does not verify. */
  async accept({ delegation_id: id, user_dn }: User, pem: string): Promise<void> {
    if (!this.requests.has(id)) throw new HttpError(400, 'No credential cache found');
    const key = await readFile(this.grid.file('delegate.key'), 'utf8');
    const chain = parseChain(pem);
    const [proxy, ...issuers] = chain;
    const invalid = (why: string): HttpError => new HttpError(400, `Could not process the proxy: ${why}`);
    if (!proxy || issuers.length === 0) throw invalid('expected a certificate and its chain');
    if (pem.includes('PRIVATE KEY')) throw invalid('a private key was sent');
    if (!proxy.checkPrivateKey(createPrivateKey(key))) throw invalid('it is not for the requested key');
    if (proxy.subject.replace(/\nCN=.*$/, '') !== proxy.issuer)
      throw invalid('its subject is not its issuer and one CN');
    const objection = await objectionToChain(chain, this.grid);
    if (objection) throw invalid(objection);
    if (ownerOf(chain) !== user_dn) throw invalid("it is someone else's");
    const file = this.grid.file(`${id}.proxy`);
    const draft = `${file}.${proxy.serialNumber}`;
    await writeFile(draft, [proxy, key, ...issuers].join(''), { mode: 0o600 });
    await rename(draft, file);
    this.set(id, { expires: Date.parse(proxy.validTo), file });
  }
}

function parseChain(pem: string): X509Certificate[] {
  try {
    return (pem.match(/-----BEGIN CERTIFICATE.+?END CERTIFICATE-----/gs) ?? []).map((one) => new X509Certificate(one));
  } catch {
    return [];
  }
}
