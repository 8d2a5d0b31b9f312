import { extname } from 'node:path';

/**
 * Piscina's options for a worker that starts in the module `name`, with no extension, beside the one at the URL `base`.
 * Run from its source, as by the tests and benchmarks, a worker needs a TypeScript loader of its own.
 */
export function workerEntry(name: string, base: string): { filename: string; execArgv: string[] } {
  const extension = extname(base);
  const filename = new URL(`./${name}${extension}`, base).href;
  // The parent's own flags are left out: some, such as --input-type, would stop a worker.
  const execArgv = extension === '.js' ? [] : ['--import', new URL('./load-typescript.mjs', import.meta.url).href];
  return { filename, execArgv };
}
