import { InputError } from '../../../logs/input-error.js';

/** As FTS's own clients name them. */
const FLAGS = ['--capath', '--cert', '--key'];

/** The environment in which to look for credentials, given what the user wrote after `--`. */
export function environmentWith(toolFlags: readonly string[]): NodeJS.ProcessEnv {
  const paths = pathsIn(toolFlags);
  const [capath, cert, key = cert] = FLAGS.map((flag) => paths.get(flag));
  if (key !== cert) throw new InputError('--key: expected the same file as --cert, a proxy that holds its own key');
  return {
    ...process.env,
    ...(capath && { X509_CERT_DIR: capath }),
    ...(cert && { X509_USER_PROXY: cert, BEARER_TOKEN: undefined, BEARER_TOKEN_FILE: undefined }),
  };
}

function pathsIn(toolFlags: readonly string[]): Map<string, string> {
  const paths = new Map<string, string>();
  const words = toolFlags.flatMap((flag) => /^(--[^=]+)=(.*)$/s.exec(flag)?.slice(1) ?? flag);
  for (let index = 0; index < words.length; index += 2) {
    const [flag = '', path] = words.slice(index);
    if (!FLAGS.includes(flag)) {
      throw new InputError(
        `After --, the fts tool takes ${FLAGS.join(', ')}${flag.startsWith('-') ? `, but got ${flag}` : ''}. ` +
          'A token goes in $BEARER_TOKEN, and options of the jobs in the "params" of a bulk-submission file',
      );
    }
    if (!path) throw new InputError(`${flag}: expected a path`);
    paths.set(flag, path);
  }
  return paths;
}
