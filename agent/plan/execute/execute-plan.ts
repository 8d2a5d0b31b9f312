import { toMbps } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import { describeLink, type Network } from '../../../online/network/network.js';
import type { PlanRequest } from '../../../online/plan/request.js';
import { Wakeup } from '../../copy/flow/wakeup.js';
import { resolveSettings } from '../../copy/settings.js';
import { Places } from '../../network/places.js';
import { withOwnUrls } from '../../network/with-own-urls.js';
import { withKnowledge } from '../../remote/with-knowledge.js';
import { secretsIn } from '../../secrets.js';
import { Access } from './access.js';
import { Account } from './account.js';
import { checkRequest } from './check-request.js';
import type { Context } from './context.js';
import { Execution } from './execution.js';
import { firstPlan } from './first-plan.js';
import type { Lane } from './lane.js';
import { Ledger } from './ledger.js';
import { LinkTools } from './link-tools.js';
import { failMergedNames } from './merged-names.js';
import { Parcel } from './parcel.js';
import { refuseAliases } from './refuse-aliases.js';
import { Sweeper } from './sweeper.js';
import { takeStock } from './take-stock.js';
import type { ExecuteOptions, ExecuteResult } from './types.js';

/**
 * Plans a request and carries it out. As with `copy`, it resolves even when files fail, the same call then finishes the
 * job, and bad input is refused with an InputError before anything has moved.
 */
export async function executePlan(
  declared: Network,
  request: PlanRequest,
  options: ExecuteOptions,
): Promise<ExecuteResult> {
  const { destination } = request;
  const given = resolveSettings(options);
  const network = withOwnUrls(declared);
  const places = new Places(network);
  checkRequest(request, network, places);
  const urls = network.sites.flatMap(({ name }) => (places.has(name) ? places.folderOf(name) : []));
  const account = new Account(options, secretsIn(urls, given.toolFlags));

  return withKnowledge({ ...given, makesRecords: true }, async ({ knowledge, ...ofSite }) => {
    const settings = { ...given, ...ofSite };
    const tools = new LinkTools(network, destination, places, settings);
    const access = new Access(tools, places, knowledge, settings.verify === 'checksum');
    const ledger = await Ledger.open(settings.home, options.requestName, places.folderOf(destination));
    const signal = AbortSignal.any([ledger.broken, ...(options.signal ? [options.signal] : [])]);
    signal.addEventListener('abort', () => void access.close());
    let result: ExecuteResult | undefined;
    try {
      result = await run(request, options.timeLimitSeconds, {
        destination,
        settings,
        knowledge,
        places,
        tools,
        ledger,
        access,
        account,
        signal,
      });
      return result;
    } finally {
      await access.close();
      await ledger.close({ finished: result?.failed.length === 0 && result.leftovers.length === 0 && !signal.aborted });
    }
  });
}

async function run(
  request: PlanRequest,
  timeLimitSeconds: number | undefined,
  context: Context,
): Promise<ExecuteResult> {
  const { destination, account, signal } = context;
  await refuseAliases(request.files, context);
  const parcels = request.files.map((file) => new Parcel(file));
  const wakeup = new Wakeup();
  const sweeper = new Sweeper(context, wakeup.wake);
  await takeStock(parcels, context, sweeper);
  const pending = parcels.filter(({ isDelivered }) => !isDelivered);
  const plan = await firstPlan(pending, timeLimitSeconds, context);
  if (!signal.aborted) await sweeper.clearUnclaimed();

  const execution = new Execution(parcels, context, sweeper, wakeup);
  await execution.run();
  if (!signal.aborted) await failMergedNames(parcels, context);
  const leftovers = await sweeper.finish();

  const lanes = [...execution.lanes.values()];
  const footprints = pending.flatMap((parcel) => [...parcel.footprints.values()]);
  const bytes = sumOf(footprints, ({ link, moved = 0 }) => (link.to === destination ? moved : 0));
  const undelivered = parcels.filter(({ isDelivered }) => !isDelivered);
  const { seconds } = account;
  return {
    ...plan,
    files: pending.filter(({ isDelivered }) => isDelivered).length,
    bytes,
    seconds,
    throughputMbps: bytes && toMbps(bytes, seconds),
    links: lanes
      .filter(({ carried }) => carried.files + carried.bytes > 0)
      .map(({ link, carried }) => ({ ...link, ...carried })),
    decisions: account.decisions,
    replans: account.replans,
    failed: undelivered.map((parcel) => ({ path: parcel.name, error: whyNot(parcel, lanes, context) })),
    leftovers,
    interrupted: undelivered.length > 0 && context.settings.signal?.aborted === true,
  };
}

/** Its own errors, and those of the failed links that start where it lies, or else of any. */
function whyNot({ errors, holders }: Parcel, lanes: Lane[], { signal, ledger }: Context): string {
  if (signal.aborted) return ledger.broken.reason ?? 'interrupted';
  const down = lanes.filter(({ failure }) => failure !== null);
  const near = down.filter(({ link }) => holders.includes(link.from));
  const blamed = near.length > 0 || errors.length > 0 ? near : down;
  const reasons = [...errors, ...blamed.map(({ link, failure }) => `${describeLink(link)}: ${failure}`)];
  return [...new Set(reasons)].join('; ') || 'no route leads to the destination';
}
