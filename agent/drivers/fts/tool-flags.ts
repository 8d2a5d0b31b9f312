import { InputError } from '../../../logs/input-error.js';

/** The flags of FTS's own clients that name credentials, and the variables that they stand in for. */
const VARIABLES = new Map([
  ['--capath', 'X509_CERT_DIR'],
  ['--cert', 'X509_USER_CERT'],
  ['--key', 'X509_USER_KEY'],
]);
const OTHER_CREDENTIALS = ['BEARER_TOKEN', 'BEARER_TOKEN_FILE', 'X509_USER_PROXY'];

/** The environment in which to look for credentials, given what the user wrote after `--`. */
export function environmentWith(toolFlags: readonly string[], env = process.env): NodeJS.ProcessEnv {
  const given: NodeJS.ProcessEnv = {};
  const words = toolFlags.flatMap((flag) => /^(--[^=]+)=(.*)$/s.exec(flag)?.slice(1) ?? flag);
  for (let index = 0; index < words.length; index += 2) {
    const [flag = '', value] = words.slice(index);
    const variable = VARIABLES.get(flag);
    if (!variable) {
      throw new InputError(
        `After --, the fts tool takes --capath, --cert and --key${flag.startsWith('-') ? `, but got ${flag}` : ''}. ` +
          'A token goes in $BEARER_TOKEN, and options of the jobs in the "params" of a bulk-submission file',
      );
    }
    if (!value) throw new InputError(`${flag}: expected a path`);
    given[variable] = value;
  }
  if (!given.X509_USER_CERT) return { ...env, ...given };
  const rest = Object.entries(env).filter(([name]) => !OTHER_CREDENTIALS.includes(name));
  return { ...Object.fromEntries(rest), X509_USER_KEY: given.X509_USER_CERT, ...given };
}
