import type { Command } from 'commander';
import { resolveHome } from '../../logs/home.js';
import { findConfig } from '../site/config/find.js';
import type { Site } from '../site/site.js';
import type { GlobalOptions } from './output.js';

/**
 * The one way in for a site's configuration: before a command runs, the file fills in the options that no flag or
 * variable gave. What depends on the path or the log travels on as the option `site`.
 */
export async function configure(program: Command, command: Command): Promise<void> {
  const file = findConfig(program.opts().config);
  if (file === undefined) return;
  const site = await (await import('../site/config/load.js')).loadSite(file);
  fill(program, { site, home: process.env.XFERTUNE_HOME ? undefined : site.home });
  fill(command, optionsFor(command, site));
}

/** For the commands that write to the store, which reads endpoint names from its home. */
export async function adoptAliases({ home, site }: GlobalOptions): Promise<void> {
  if (site) await (await import('../../logs/aliases.js')).saveConfiguredAliases(resolveHome(home), site.aliases);
}

function optionsFor(command: Command, { client, report, schedule, serve }: Site): object {
  // A token is for its own server, and must not follow --server to another.
  const isOtherServer = (command.opts().server ?? client.server) !== client.server;
  const asClient = isOtherServer ? {} : client;
  if (['recommend', 'eta', 'copy', 'plan', 'share'].includes(command.name())) return asClient;
  return { report, schedule, serve }[command.name()] ?? {};
}

function fill(command: Command, values: object): void {
  for (const [name, value] of Object.entries(values)) {
    const isOpen = (command.getOptionValueSource(name) ?? 'default') === 'default';
    if (isOpen && value !== undefined) command.setOptionValueWithSource(name, value, 'config');
  }
}
