import { onTestFinished, vi } from 'vitest';
import { xfertune } from '../../../../bench/support/command.js';
import { copy } from '../../../../index.js';
import { gridFtpServer, workspace } from '../../../support/copying.js';
import { ftsDouble } from '../../../support/fts-double.js';

/** Gives this process, and so the commands that it starts, the double's token. */
export function logIn(fts) {
  for (const [name, value] of Object.entries(fts.env.token)) vi.stubEnv(name, value);
  onTestFinished(vi.unstubAllEnvs);
}

/** A tree, a list of its files, and the FTS3 test double between two ends of a real GridFTP server. */
export async function setUp(tree, options = {}) {
  const space = workspace(tree);
  const [fts, { origin }] = await Promise.all([ftsDouble(options), gridFtpServer()]);
  logIn(fts);
  const [from, to] = [space.source, space.destination].map((folder) => `${origin}${folder}/`);
  const list = space.writeList(Object.keys(tree).map((name) => [from + name, to + name]));
  const warnings = [];
  const controls = { home: space.home, ftsEndpoint: fts.url, onWarning: (text) => warnings.push(text) };
  return {
    ...space,
    fts,
    from,
    to,
    list,
    warnings,
    run: (more = {}) => copy({ ...(more.source ? {} : { list }), ...controls, ...more }),
    start: (...flags) =>
      xfertune(['copy', '-f', list, '--fts-endpoint', fts.url, '--home', space.home, '--json', ...flags]),
    requests: (method) => fts.requests.filter((each) => each.method === method && each.path.startsWith('/jobs')),
    submitted: () => [...fts.jobs.values()].flatMap(({ files }) => files),
  };
}
