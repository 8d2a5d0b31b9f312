import { InputError } from '../../../logs/input-error.js';

/** The part of `remote:path` before the path. */
export interface ConnectionString {
  /** A remote of the user's configuration, or a colon and a backend. */
  name: string;
  options: [key: string, value: string][];
}

const NAME = /^(?::\w*|[\p{L}\p{N}_.+@][\p{L}\p{N}_.+@ -]*)(?=[,:])/u;
const OPTION = /^,([\w.]+)(?:=(?:'((?:[^']|'')*)'|"((?:[^"]|"")*)"|((?!['"])[^,:]*)))?(?=[,:])/;
/** These say where the data is. Any other option may be a secret. */
const PUBLIC_OPTIONS = new Set('url host port user endpoint region provider root_folder_id team_drive'.split(' '));
const URL_SECRETS = /(?<=\/\/)[^/]*@|\?.*/gs;

/** Splits `remote:path`, `remote,key=value:path` or `:backend,key=value:path`. Null for what rclone takes as local. */
export function parseRemotePath(text: string): (ConnectionString & { path: string }) | null {
  const name = NAME.exec(text)?.[0];
  if (!name || name === ':') return null;
  const options: ConnectionString['options'] = [];
  let rest = text.slice(name.length);
  for (let option = OPTION.exec(rest); option; option = OPTION.exec(rest)) {
    const [whole, key = '', single, double, bare] = option;
    options.push([key, single?.replaceAll("''", "'") ?? double?.replaceAll('""', '"') ?? bare ?? 'true']);
    rest = rest.slice(whole.length);
  }
  const isCutUrl = rest.startsWith('://') && /^https?$/.test(options.at(-1)?.[1] ?? '');
  if (rest.startsWith(':') && !isCutUrl) return { name, options, path: rest.slice(1) };
  if (!name.startsWith(':') && !/=.*:/s.test(text)) return null;
  // The text is not repeated, as there is no telling which part of it is secret.
  throw new InputError(
    `Expected ${name},key=value:path, with quotes around a value that holds a colon or a comma, as in url='https://host'`,
  );
}

/** As rclone reads it, up to and including the colon. */
export const spell = ({ name, options }: ConnectionString): string =>
  `${[name, ...options.map(([key, value]) => `${key}=${quoted(value)}`)].join(',')}:`;

export const withoutSecrets = ({ name, options }: ConnectionString): ConnectionString => ({
  name,
  options: options
    .filter(([key]) => PUBLIC_OPTIONS.has(key))
    .map(([key, value]) => [key, value.replace(URL_SECRETS, '')]),
});

export const secretsOf = ({ options }: ConnectionString): string[] =>
  options.flatMap(([key, value]) => {
    if (PUBLIC_OPTIONS.has(key)) return /\/\/[^/:]*:([^/]*)@/.exec(value)?.[1] ?? [];
    return /^(true|false)$/.test(value) ? [] : value;
  });

/** A remote goes by its name, as in rclone's logs. One made on the fly goes by its host, or else its backend. */
export function endpointNameOf({ name, options }: ConnectionString): string {
  if (!name.startsWith(':')) return name;
  const address = options.find(([key]) => key === 'host' || key === 'url' || key === 'endpoint')?.[1] ?? '';
  const url = address.includes('://') ? address : `https://${address}`;
  return (URL.canParse(url) && new URL(url).hostname) || name.slice(1);
}

const quoted = (value: string): string => (/[,:'"]/.test(value) ? `'${value.replaceAll("'", "''")}'` : value);
