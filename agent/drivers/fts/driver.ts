import { InputError } from '../../../logs/input-error.js';
import { isFolder, schemeOf } from '../../location.js';
import type { DriverOptions, ServiceDriver } from '../driver.js';
import { Poller } from './jobs/poller.js';
import { recall } from './jobs/recall.js';
import { Server } from './jobs/server.js';
import { Submitter } from './jobs/submitter.js';
import { FtsMover } from './mover.js';
import { objectionTo } from './objections.js';
import { findCredential } from './rest/credentials.js';
import { checkEndpoint } from './rest/endpoint.js';
import { homeMark } from './rest/home-mark.js';
import { cannotList, openSource } from './source.js';
import { environmentWith } from './tool-flags.js';

/** How long a Ctrl-C waits for a silent server. */
const RECALL_SECONDS = 10;

/** FTS3 moves and checks the files. Nothing but its REST service is contacted, unless a folder has to be listed. */
export async function createFtsDriver(options: DriverOptions): Promise<ServiceDriver> {
  const { serviceUrl, stallSeconds, byChecksum = false, warn = () => {} } = options;
  if (serviceUrl === undefined) {
    const what = `${schemeOf(options.source)}:// to ${schemeOf(options.destination)}://`;
    throw new InputError(`To copy ${what} with FTS3, give its address: copy --fts-endpoint https://HOST:8446`);
  }
  checkEndpoint(serviceUrl);
  const unlistable = isFolder(options.source) && cannotList(options.source);
  if (unlistable) throw new InputError(unlistable);
  const env = environmentWith(options.toolFlags);
  await findCredential(env);

  const server = new Server({ endpoint: serviceUrl, timeoutSeconds: stallSeconds, env }, warn);
  const terms = { byChecksum, mark: homeMark(options.home) };
  const shared = { submitter: new Submitter(server, terms), poller: new Poller(server), stallSeconds, warn };
  const source = openSource(options, env);
  return {
    capabilities: { knobs: ['cc', 'p', 'pp'], continuous: true, restartRoundTrips: 0, cheapChecks: false },
    source,
    service: {
      objectionTo,
      async recall(tickets) {
        await server.closed;
        const timeoutSeconds = Math.min(stallSeconds, RECALL_SECONDS);
        const own = new Server({ endpoint: serviceUrl, timeoutSeconds, env, delegates: false }, warn);
        await recall(own, tickets).finally(() => own.close());
      },
    },
    createMover: () => new FtsMover(shared),
    // Our distance from the service says nothing of the link between two storages.
    rttMs: () => null,
    close: async () => void (await Promise.all([server.close(), source.close()])),
  };
}
