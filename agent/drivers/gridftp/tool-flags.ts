import { InputError } from '../../../logs/input-error.js';

const REFUSED: [flags: string, why: string][] = [
  ['cc concurrency', 'pin it with --cc'],
  ['p parallel', 'pin it with --p'],
  ['pp ppq pipeline', 'pin it with --pp'],
  ['t', 'it ends a run early and reports success'],
  ['df dumpfile', 'it can override the list of files; run the same command again to resume'],
  ['do dump-only list help usage version versions', 'it moves nothing; see --dry-run'],
  ['f off partial-offset len partial-length sync sync-level', 'xfertune decides what each run moves'],
  ['c continue-on-error', 'it hangs when pipelined; the other files go through in any case'],
  ['q quiet', 'xfertune watches its output for stalls'],
  ['a ascii src-pipe SP dst-pipe DP pipe', 'it changes the data, which then cannot be verified'],
  ['rp relative-paths', 'start the path with /~/ instead'],
];

export function checkToolFlags(flags: readonly string[]): void {
  for (const flag of flags) {
    const name = /^--?(.+)/.exec(flag)?.[1];
    const why = REFUSED.find(([names]) => name && names.split(' ').includes(name))?.[1];
    if (why) throw new InputError(`${flag} cannot be passed to globus-url-copy: ${why}`);
  }
}

/** What the user told globus-url-copy about a server, which our own connection has to honour as well. */
export interface Credentials {
  /** A PEM file with a certificate chain and its key. */
  file?: string;
  /** The name that the server's certificate must have, in place of its host name. */
  subject?: string;
}

export function credentialsFor(end: 'source' | 'destination', flags: readonly string[]): Credentials {
  const value = (...names: string[]): string | undefined => {
    const index = flags.findLastIndex((flag) => names.includes(flag));
    return index < 0 ? undefined : flags[index + 1];
  };
  const own =
    end === 'source'
      ? { file: value('-sc', '-src-cred'), subject: value('-ss', '-source-subject') }
      : { file: value('-dc', '-dst-cred'), subject: value('-ds', '-dest-subject') };
  return { file: own.file ?? value('-cred'), subject: own.subject ?? value('-s', '-subject') };
}
