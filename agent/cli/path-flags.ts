import { type Command, Option } from 'commander';
import { TOOL_NAMES } from '../drivers/registry.js';
import type { PathOptions } from '../path-options.js';
import { parseNumber, parseSize } from '../text/values.js';
import type { GlobalOptions } from './output.js';

/** Adds the flags of PathOptions. */
export function withPathFlags(command: Command): Command {
  return withToolFlags(command)
    .option('--rtt-ms <n>', 'the round-trip time, if history lacks it', parseNumber)
    .option('--bandwidth-mbps <n>', "the link's capacity, if history lacks it", parseNumber)
    .option('--buffer <size>', 'the TCP buffer size, if history lacks it', parseSize);
}

/** Those that are no facts of one path: the tool, and its limits. */
export function withToolFlags(command: Command): Command {
  return command
    .addOption(new Option('--tool <name>', 'the transfer tool (default: from the URLs)').choices(TOOL_NAMES))
    .option('--max-cc <n>', 'the most files in flight', parseNumber)
    .option('--max-p <n>', 'the most streams per file', parseNumber)
    .option(
      '--max-streams <n>',
      "the most streams in all (default: 128, or the most in the path's history)",
      parseNumber,
    );
}

/** A command's options under the names that the library uses. */
export function optionsOf<Own>(command: Command): Own & PathOptions & GlobalOptions {
  const { buffer, ...rest } = command.optsWithGlobals();
  return { ...rest, bufferBytes: buffer } as Own & PathOptions & GlobalOptions;
}
