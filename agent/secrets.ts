import { unescape as decodeLeniently } from 'node:querystring';
import { parseRemotePath, secretsOf } from './drivers/rclone/connection-string.js';

// Blanking out anything shorter would garble messages and hide nothing.
const MIN_SECRET_LENGTH = 4;
const CREDENTIALS = /([a-z][a-z0-9+.-]{0,20}:\/\/)(?:[^\s/]*@|[^\s/:@]*:(?!\d*(?:[/\s]|$))\S*@)/gi;
const QUERY = /(https?:\/\/[^\s?]*)\?\S*[^\s.,:;)'"]/gi;

/** Takes out of a message the credentials and query of every URL in it, and each of the known secrets. */
export function redact(text: string, secrets: readonly string[] = []): string {
  const withoutUrlSecrets = text.replace(CREDENTIALS, '$1').replace(QUERY, '$1');
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), withoutUrlSecrets);
}

/** What must not be repeated should a server or a tool echo it: passwords in locations, and the values of flags. */
export function secretsIn(urls: readonly string[], toolFlags: readonly string[]): string[] {
  const passwords = urls.flatMap(passwordsIn);
  const values = toolFlags.map((flag) => flag.replace(/^-[^=]*(=|$)/, ''));
  // The end of a value is the secret in "Authorization: Bearer token" and in "user:password".
  const tails = values.map((value) => value.replace(/.*[\s:]/s, ''));
  const all = [...passwords, ...passwords.map((password) => decodeLeniently(password)), ...values, ...tails];
  return [...new Set(all)].filter((secret) => secret.length >= MIN_SECRET_LENGTH).sort((a, b) => b.length - a.length);
}

function passwordsIn(url: string): string[] {
  const remote = parseRemotePath(decodeLeniently(/^rclone:\/\/([^/@]*)@/.exec(url)?.[1] ?? ''));
  return remote ? secretsOf(remote) : (/\/\/[^/:]*:([^/]*)@/.exec(url)?.slice(1) ?? []);
}
