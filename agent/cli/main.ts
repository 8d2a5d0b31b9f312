#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../../logs/input-error.js';
import { messageOf } from '../message-of.js';
import { EXIT, tell } from './output.js';
import { createProgram } from './program.js';

// A reader such as `head` may leave early, which is no failure of ours. Nor must a closed terminal end a copy badly.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') tell(`xfertune: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? undefined : EXIT.failed);
});
process.stderr.on('error', () => {});

const args = process.argv.slice(2);
const takesToolFlags = ['copy', 'calibrate', '--execute'].some((word) => args.includes(word));
const divider = takesToolFlags && args.includes('--') ? args.indexOf('--') : args.length;

try {
  await createProgram(args.slice(divider + 1)).parseAsync(args.slice(0, divider), { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else {
    tell(`xfertune: ${messageOf(error)}`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
