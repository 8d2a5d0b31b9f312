import { InputError } from '../../logs/input-error.js';
import { readSecretFile } from '../drivers/fts/rest/secret-file.js';

/** What can stand in an Authorization header. */
const TOKEN = /^[!-~]{1,1024}$/;

/** The token that a site's server and its clients share, or null if none is given. No message repeats it. */
export async function readToken(tokenFile?: string): Promise<string | null> {
  const file = tokenFile ?? (process.env.XFERTUNE_TOKEN_FILE || undefined);
  if (file === undefined) {
    const token = process.env.XFERTUNE_TOKEN?.trim();
    return token ? checked(token, '$XFERTUNE_TOKEN') : null;
  }
  const token = await readSecretFile(file);
  if (token === null) throw new InputError(`Cannot read the token file ${file}: there is no such file`);
  return checked(token, file);
}

function checked(token: string, origin: string): string {
  if (TOKEN.test(token)) return token;
  throw new InputError(`${origin}: expected a token alone, of 1 to 1024 ASCII characters with no space`);
}
