import { once } from 'node:events';
import { type Command, InvalidArgumentError } from 'commander';
import type { ServeOptions } from '../../server/serve.js';
import { interruptible } from '../interruptible.js';
import { type GlobalOptions, print } from '../output.js';

const DEFAULT_PORT = 8642;

const HELP = `
The report is at /, and the routes are described at /openapi.json.
Any address but loopback needs a token: in --token-file, $XFERTUNE_TOKEN_FILE or $XFERTUNE_TOKEN.

Examples:
  xfertune serve
  curl 'http://127.0.0.1:${DEFAULT_PORT}/v1/recommendation?source=dtn1&destination=dtn2&files=900&bytes=20GB'
  xfertune serve --host 0.0.0.0 --token-file /etc/xfertune/token`;

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('answer recommendations over HTTP, take records from other hosts, and show the report')
    .option('--port <n>', 'the port to listen on; 0 takes a free one', parsePort, DEFAULT_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--token-file <file>', 'holds the token that callers must give')
    .addHelpText('after', HELP)
    .action(async (_, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & ServeOptions>();
      await interruptible(async (signal) => {
        const { serve } = await import('../../server/serve.js');
        const { url, close } = await serve(options);
        print(options, { url }, () => `Listening on ${url}`);
        if (!signal.aborted) await once(signal, 'abort');
        await close();
      });
    });
}

function parsePort(text: string): number {
  if (!/^\s*\d+\s*$/.test(text) || Number(text) > 65_535) {
    throw new InvalidArgumentError('Expected a whole number from 0 to 65535.');
  }
  return Number(text);
}
