import { Command } from 'commander';
import { InputError } from '../../logs/input-error.js';
import { withCopyFlags } from './copy-flags.js';
import { withToolFlags } from './path-flags.js';

const withRunningFlags = (command: Command): Command => withToolFlags(withCopyFlags(command));

/** Adds a planner's --execute, and the flags of `copy` that go with it and mean nothing without it. */
export function withExecuteFlags(command: Command, description: string): Command {
  command.optionsGroup('Carrying it out (limits are for each copy):').option('--execute', description);
  return withRunningFlags(command).hook('preAction', () => {
    const isGiven = (name: string): boolean => command.getOptionValueSource(name) === 'cli';
    const stray = withRunningFlags(new Command()).options.find((option) => isGiven(option.attributeName()));
    if (stray && !isGiven('execute')) throw new InputError(`${stray.long} goes with --execute`);
  });
}
