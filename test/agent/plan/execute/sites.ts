import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { executePlan } from '../../../../agent/plan/execute/execute-plan.js';
import { snapshot, writeTree } from '../../../../bench/support/dataset.js';
import { slowWayTo } from '../../../support/copying.js';
import { startHttpServer } from '../../../support/http-server.js';
import { scratchFolder } from '../../../support/scratch.js';

/**
 * A folder for each site of `links`, which are written `{ AD: mbps }`. Each of `sources` holds `tree`, and D is to get it.
 * Change `sites`, `network` or `request` before running it.
 */
export function grid(links, tree, sources = ['A']) {
  const root = scratchFolder();
  const at = (site, name = '') => join(root, site, name);
  const names = [...new Set(Object.keys(links).join(''))];
  for (const site of names) {
    mkdirSync(at(site));
    chmodSync(at(site), 0o777);
  }
  for (const site of ['model', ...sources]) writeTree(at(site), tree);
  const sites = Object.fromEntries(names.map((name) => [name, { name, url: at(name) }]));
  const network = {
    links: Object.entries(links).map(([[from, to], mbps]) => ({ from, to, mbps })),
    groups: [],
    sites: Object.values(sites),
  };
  const request = { destination: 'D', files: Object.entries(tree).map(([name, bytes]) => ({ name, bytes, sources })) };
  const home = at('home');
  return {
    at,
    home,
    sites,
    network,
    request,
    run: (options) => executePlan(network, request, { home, requestName: 'request', ...options }),
    /** The same run, as arguments of the command. */
    command() {
      writeFileSync(at('network.json'), JSON.stringify(network));
      writeFileSync(at('request.json'), JSON.stringify(request));
      return ['--home', home, 'plan', at('request.json'), '--network', at('network.json'), '--execute'];
    },
    /** Puts a site behind a real HTTP server, and an emulated link if `mbps` is given. */
    async serve(site, { mbps, ...options } = {}) {
      const server = await startHttpServer(at(site), options);
      const { port } = new URL(server.url);
      sites[site].url = `http://127.0.0.1:${mbps ? await slowWayTo(Number(port), { rttMs: 2, mbps }) : port}/`;
      return server;
    },
    expectDelivered: () => expect(snapshot(at('D'))).toEqual(snapshot(at('model'))),
  };
}

export const filesOn = ({ links }) => Object.fromEntries(links.map(({ from, to, files }) => [from + to, files]));
