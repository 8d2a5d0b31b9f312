const CREDENTIALS = /([a-z][a-z0-9+.-]{0,20}:\/\/)(?:[^\s/]*@|[^\s/:@]*:(?!\d*(?:[/\s]|$))\S*@)/gi;
const QUERY = /(https?:\/\/[^\s?]*)\?\S*[^\s.,:;)'"]/gi;

/** Takes out of a message the credentials and query of every URL in it, and each of the known secrets. */
export function redact(text: string, secrets: readonly string[] = []): string {
  const withoutUrlSecrets = text.replace(CREDENTIALS, '$1').replace(QUERY, '$1');
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), withoutUrlSecrets);
}
