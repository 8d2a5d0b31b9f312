/** Something the user can put right: a bad option, file or line. The command prints the message and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
