import type { Command } from 'commander';

export interface ServerFlags {
  server?: string;
  tokenFile?: string;
}

/** Adds the flags of a command that can work from a site's server. */
export const withServerFlags = (command: Command): Command =>
  command
    .option('--server <url>', "use the knowledge of a site's xfertune serve, and send it the records of copies")
    .option('--token-file <file>', "holds that server's token (default: $XFERTUNE_TOKEN_FILE, else $XFERTUNE_TOKEN)");
