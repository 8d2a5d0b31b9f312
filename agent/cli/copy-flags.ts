import { type Command, Option } from 'commander';
import type { CopyControls } from '../copy/types.js';
import { parseDuration, parseNumber } from '../text/values.js';
import type { GlobalOptions } from './output.js';
import { optionsOf } from './path-flags.js';

/** Adds the flags that say how files are checked and retried, for every command that runs copies. */
export function withCopyFlags(command: Command): Command {
  return command
    .addOption(new Option('--verify <how>', 'what to compare at the end').choices(['size', 'checksum']).default('size'))
    .option('--retries <n>', 'further tries for a file after a passing failure (default: 6)', parseNumber)
    .option('--stall-timeout <time>', 'how long a transfer may stand still (default: 60s)', parseDuration);
}

/** A command's options under the names that a copy uses. */
export function copyControlsOf<Own>(command: Command): Own & CopyControls & GlobalOptions {
  const { stallTimeout, ...rest } = optionsOf<{ stallTimeout?: number }>(command);
  return { ...rest, stallSeconds: stallTimeout } as Own & CopyControls & GlobalOptions;
}
