import { Command } from 'commander';
import { expect, it } from 'vitest';
import { addShare } from '../../../agent/cli/commands/share.js';

it('refuses a time limit of 0, in which nothing could be answered', () => {
  const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  addShare(program, []);
  expect(() => program.parse(['share', 'requests.json', '--time-limit', '0'], { from: 'user' })).toThrow('above 0');
});
