import type { Command } from 'commander';
import { type ServerFlags, withServerFlags } from './server-flags.js';

export interface NetworkFlags extends ServerFlags {
  network?: string;
}

/** Adds the flags that say where a planner's network comes from. */
export const withNetworkFlags = (command: Command): Command =>
  withServerFlags(
    command.option('--network <file>', 'the links and their rates (default: direct links, at the rates of history)'),
  );
