import { resolveHome } from '../../logs/home.js';
import { InputError } from '../../logs/input-error.js';
import type { Setting } from '../../logs/record.js';
import type { Knowledge } from '../../offline/knowledge.js';
import { Estimator, type Eta } from '../../online/eta/estimator.js';
import { isNetwork, MODEL_NAMES, type ModelName } from '../../online/eta/names.js';
import { checkNumbers } from '../check-numbers.js';
import type { PathOptions } from '../path-options.js';
import { factsAndLimits } from '../path-query.js';
import { toolMeant } from '../recommend.js';
import { pathValues, withDefaults } from '../site/path-values.js';
import { findCopy } from './find-copy.js';
import { type HomeView, viewOf } from './home-view.js';
import { ofCopy } from './of-copy.js';
import { namesOfEnd, pathNames } from './path-names.js';
import { checkProgress, loggedPart, loggedProgress, type ProgressOptions, statedProgress } from './progress.js';

export interface EtaOptions extends PathOptions, Partial<Setting>, ProgressOptions {
  /** A URL, a local path, `remote:path`, or an endpoint's name in the logs. */
  source: string;
  destination: string;
  /** The whole of the rule, with what has already been moved. Without both, it is a copy that is running or unfinished. */
  files?: number;
  bytes?: number;
  /** The model to ask, instead of the path's best. */
  model?: string;
  /** In milliseconds since the epoch. By default, now. */
  now?: number;
  /** @internal Instead of the home's. */
  knowledge?: Knowledge;
}

/** How long a transfer will take, or has left. It reads the home again only when that has changed. */
export async function eta(options: EtaOptions): Promise<Eta> {
  checkEtaOptions(options);
  const { files, bytes } = options;
  if (files !== undefined && bytes !== undefined) return ofDataset({ ...options, files, bytes });
  const status = await findCopy(resolveHome(options.home), options);
  if (!status) throw NO_COPY;
  const { filesLeft, bytesLeft } = status;
  return ofCopy(status, options.now ?? Date.now(), async () =>
    filesLeft > 0 && bytesLeft > 0 ? ofDataset({ ...options, files: filesLeft, bytes: bytesLeft }) : null,
  );
}

async function ofDataset(options: EtaOptions & { files: number; bytes: number }): Promise<Eta> {
  const { files, bytes, cc, p, pp, site, now = Date.now() } = options;
  const view = await viewOf(resolveHome(options.home), options.knowledge);
  const { knowledge, named, chosen } = view;
  const model = modelAsked(options, view);
  const { source, destination, rules, estimator } = await view.pathAmong(pathNames(named, options));
  const ofSite = site?.paths.length
    ? pathValues(site, named, namesOfEnd(named, options.source), namesOfEnd(named, options.destination))
    : {};
  const part = options.rule === undefined ? undefined : loggedPart(rules, options.rule);
  const progress = part ? loggedProgress(part, now) : statedProgress(options);
  const done = progress?.marks.at(-1);
  if (done && (done.bytes >= bytes || done.files >= files)) return FINISHED;

  const others = () => rules.filter((rule) => rule !== part);
  return (part ? new Estimator(knowledge, others(), chosen) : estimator).estimate({
    ...withDefaults(factsAndLimits(options), ofSite),
    source,
    destination,
    tool: part?.request.tool ?? toolMeant(named, options),
    files,
    bytes,
    pinned: Object.fromEntries(Object.entries({ cc, p, pp }).filter(([, value]) => value !== undefined)),
    at: now - 1000 * (progress?.elapsedSeconds ?? 0),
    progress,
    model,
  });
}

const FINISHED: Eta = Object.freeze({
  ...{ seconds: 0, lowSeconds: 0, highSeconds: 0, model: 'none', cc: null, p: null, pp: null },
  reason: 'All of it has been moved.',
});

export function checkEtaOptions(options: EtaOptions): void {
  checkNumbers(options);
  if (isAboutCopy(options)) return;
  const { files, bytes } = options;
  if (files === undefined || bytes === undefined) {
    throw new InputError(`--${files === undefined ? 'files' : 'bytes'}: needed, since the time depends on the dataset`);
  }
  checkProgress({ ...options, bytes });
}

/** Whether the options describe no transfer, and so ask about a copy that has begun. */
export const isAboutCopy = (options: EtaOptions): boolean =>
  (['files', 'bytes', 'cc', 'p', 'pp', 'model', 'rule', 'doneBytes', 'elapsedSeconds'] as const).every(
    (key) => options[key] === undefined,
  );

const NO_COPY = new InputError(
  '--files: needed, with the bytes, since no copy from that source to that destination is running or unfinished',
);

function modelAsked({ model }: EtaOptions, { chosen }: HomeView): ModelName | undefined {
  if (model === undefined) return undefined;
  const name = MODEL_NAMES.find((each) => each === model);
  if (!name) throw new InputError(`--model: expected one of ${MODEL_NAMES.join(', ')}, but got "${model}"`);
  if (isNetwork(name) && !chosen.networks[name]) {
    throw new InputError(`--model: ${name} has not been trained. Run "xfertune backtest --networks --save"`);
  }
  return name;
}
