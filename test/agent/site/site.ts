import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { xfertune } from '../../../bench/support/command.js';
import { scratchFolder } from '../../support/scratch.js';

export const DAY = 86_400_000;
export const HEADER = 'start,source,destination,files,bytes,cc,p,pp,throughput_mbps\n';

/** Twelve transfers, of which more streams are faster. */
export const sweepRows = (daysAgo, source = 'a', destination = 'b') =>
  [1, 4, 16, 32]
    .flatMap((cc) => [1, 2, 4].map((p) => ({ cc, p })))
    .map(({ cc, p }, index) => {
      const start = new Date(Date.now() - daysAgo * DAY + index * 60_000).toISOString();
      return `${start},${source},${destination},100,1000000000,${cc},${p},0,${20 * cc * p}\n`;
    })
    .join('');

/** A folder with a configuration, whose home is beside it, and the command as run there. */
export function site(text = '') {
  const folder = scratchFolder();
  const write = (name, content) => writeFileSync(join(folder, name), content);
  const configure = (more) => write('site.yaml', `version: 1\nhome: home\n${more}\n`);
  configure(text);
  const file = join(folder, 'site.yaml');
  const env = { XFERTUNE_CONFIG: file, XFERTUNE_HOME: '' };
  const run = (...args) => xfertune(args, env);
  const json = async (...args) => JSON.parse((await run(...args, '--json')).stdout);
  return { folder, file, env, home: join(folder, 'home'), write, configure, run, json };
}
