import { InputError } from '../../../logs/input-error.js';
import { REMOTE_SCHEME, remoteOf, schemeOf } from '../../location.js';
import { secretsIn } from '../../secrets.js';
import type { DriverOptions } from '../driver.js';
import { findProgram } from '../program.js';
import { spell } from './connection-string.js';
import type { Launch } from './daemon.js';
import { checkToolFlags, usableEnvironment } from './tool-flags.js';

export const ENDS = ['source', 'destination'] as const;
/** rclone keeps idle connections for about this many transfers. */
const MOST_TRANSFERS = 256;

/** How to start rclone for a copy. The user's flags come last, and so outrank ours. */
export async function launchFor(options: DriverOptions): Promise<Launch> {
  const { toolFlags, stallSeconds, maxConnections } = options;
  checkToolFlags(toolFlags);
  if (options.allowance && toolFlags.some((flag) => /^--bwlimit(=|$)/.test(flag)))
    throw new InputError('--bwlimit cannot be passed to rclone beside --max-mbps, which sets it');
  const env = usableEnvironment(process.env);
  // A timetable in the variable would overwrite the cap.
  if (options.allowance) env.RCLONE_BWLIMIT = undefined;
  const program = await findProgram('rclone');
  if (!program)
    throw new InputError('rclone is not on the PATH. Install it with "apt-get install rclone", or from rclone.org.');
  for (const end of ENDS.filter((each) => schemeOf(options[each]) === REMOTE_SCHEME)) {
    const root = remoteOf(options[end]);
    const prefix = `RCLONE_CONFIG_${aliasOf(end).toUpperCase()}`;
    Object.assign(env, { [`${prefix}_TYPE`]: 'alias', [`${prefix}_REMOTE`]: spell(root) + root.path });
  }
  const ours = [
    '--ask-password=false',
    `--transfers=${Math.min(maxConnections, MOST_TRANSFERS)}`,
    `--contimeout=${stallSeconds}s`,
    `--timeout=${stallSeconds}s`,
    // A few are left for renewing a token, and for one chunk of a large upload. Whole files are the copy loop's to retry.
    '--low-level-retries=3',
    // A finished call keeps its reply until then.
    '--rc-job-expire-duration=1s',
    // Read ahead, a file passes the limit a megabyte at a time, and a new limit waits for that.
    ...(options.allowance ? ['--buffer-size=0'] : []),
    '--rc-server-read-timeout=8760h',
    '--rc-server-write-timeout=8760h',
  ];
  const secrets = secretsIn([options.source, options.destination], toolFlags);
  return { program, args: [...ours, ...toolFlags], env, secrets, inheritsFiles: process.platform === 'linux' };
}

export const aliasOf = (end: string): string => `xfertune${end}`;
