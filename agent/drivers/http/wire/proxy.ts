import { BlockList, isIP } from 'node:net';
import { InputError } from '../../../../logs/input-error.js';

/** The proxy that the environment names for a URL. As with curl, lower-case variables win. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv = process.env): URL | null {
  const read = (name: string): string => env[name] ?? env[name.toUpperCase()] ?? '';
  const variable = url.protocol === 'https:' ? 'https_proxy' : 'http_proxy';
  const value = read(variable).trim();
  const exemptions =
    read('no_proxy')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  if (!value || exemptions.some((exemption) => exempts(exemption, url))) return null;
  const proxy = value.includes('://') ? value : `http://${value}`;
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy))
    throw new InputError(`Expected an http:// or https:// URL in $${variable}`);
  return new URL(proxy);
}

/** Without the brackets of an IPv6 address. */
export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, '');

export const portOf = (url: URL): number => Number(url.port) || (url.protocol === 'https:' ? 443 : 80);

function exempts(exemption: string, url: URL): boolean {
  const host = hostOf(url);
  if (exemption === '*' || exemption === host) return true;
  if (exemption.includes('/')) return inSubnet(host, exemption);
  const [, name = '', port] = /^(?:\*?\.)?(.*?)(?::(\d+))?$/.exec(exemption) ?? [];
  if (port && Number(port) !== portOf(url)) return false;
  return url.hostname === name || (!isIP(host) && host.endsWith(`.${name}`));
}

function inSubnet(host: string, subnet: string): boolean {
  const [, address = '', bits] = /^(.*)\/(\d+)$/.exec(subnet) ?? [];
  const version = isIP(address);
  if (!version || version !== isIP(host) || Number(bits) > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(address, Number(bits), family);
  return list.check(host, family);
}
