import { type TransferRecord, toMbps } from '../../../logs/record.js';
import { endOf, laneOf, type Rule } from '../../../logs/rules/rule.js';
import { emptyKnowledge, type Knowledge } from '../../../offline/knowledge.js';
import { train } from '../../../offline/train.js';
import { type Estimate, type Model, type Progress, progressAt, UNDER_WAY } from '../model.js';
import { type Networks, paperModel } from '../models.js';
import { BOUND, MODEL_NAMES, OWN_MODEL } from '../names.js';
import { timelineOf } from '../timeline.js';
import { refitted } from './refitted.js';

export interface ReplayOptions {
  /** Surfaces learnt from other logs. Without them, they are learnt each time that the finished rules have doubled. */
  knowledge?: Knowledge;
  /** Networks trained on other logs. */
  networks?: Networks;
  /** Called on the finished rules whenever they have grown fourfold. */
  trainNetworks?(rules: readonly Rule[]): Promise<Networks>;
  /** Whether the networks are told of rules that have not ended, as in the paper. `eta` cannot know of those. */
  seesPending?: boolean;
  onProgress?(done: number, total: number): void;
}

/** The columns of a Trial. */
export const CONTENDERS = [...MODEL_NAMES, BOUND] as const;

/** What each contender said of one rule when it was made, and when a fifth of its files had finished. */
export interface Trial {
  rule: Rule;
  beforeStart: (Estimate | null)[];
  underWay: (Estimate | null)[] | null;
}

const FIRST_SURFACES_AT = 16;
export const FIRST_NETWORKS_AT = 500;

/** Lives through some rules in time order. A model hears of a rule's outcome only once it has ended, but for the bound. */
export async function replay(rules: readonly Rule[], options: ReplayOptions = {}): Promise<Trial[]> {
  let knowledge = options.knowledge ?? emptyKnowledge();
  const networks = { ...options.networks };
  const lanes = new Map<string, { models: Model[]; bound: Model }>();
  const laneFor = ({ request }: Rule) => {
    const key = laneOf(request);
    const lane = lanes.get(key) ?? {
      models: MODEL_NAMES.map((name) =>
        name === OWN_MODEL ? refitted(() => knowledge) : paperModel(name, networks, options.seesPending),
      ),
      bound: paperModel('beta-star', {}),
    };
    lanes.set(key, lane);
    return lane;
  };

  const trials = new Map<Rule, Trial>();
  const finished: Rule[] = [];
  let [surfacesAt, networksAt] = [FIRST_SURFACES_AT, FIRST_NETWORKS_AT];
  for (const moment of momentsOf(rules)) {
    const { rule } = moment;
    const { request } = rule;
    const { models, bound } = laneFor(rule);
    if (moment.kind === 'finished') {
      for (const model of models) model.finished(rule);
      if (finished.push(rule) % 1000 === 0) options.onProgress?.(finished.length, rules.length);
    } else if (moment.kind === 'progressed') {
      (trials.get(rule) as Trial).underWay = models.map((model) => model.predict(request, moment.progress));
    } else {
      if (!options.knowledge && finished.length >= surfacesAt) {
        [knowledge, surfacesAt] = [train(finished.flatMap(asRecord)), 2 * finished.length];
      }
      if (options.trainNetworks && finished.length >= networksAt) {
        Object.assign(networks, await options.trainNetworks(finished));
        networksAt = 4 * finished.length;
      }
      const beforeStart = [...models, bound].map((model) => {
        model.created?.(request);
        return model.predict(request);
      });
      trials.set(rule, { rule, beforeStart, underWay: null });
      bound.finished(rule);
    }
  }
  return [...trials.values()];
}

function momentsOf(rules: readonly Rule[]) {
  const progressed = rules.flatMap((rule) => {
    const progress: Progress | null = progressAt(rule, UNDER_WAY);
    const at = rule.request.createdAt + Math.floor(1000 * (progress?.elapsedSeconds ?? 0));
    // It must fall between the rule's own two moments.
    const isBetween = at > rule.request.createdAt && at < endOf(rule);
    return progress && isBetween ? [{ at, kind: 'progressed' as const, rule, progress }] : [];
  });
  return [...timelineOf(rules), ...progressed].sort((a, b) => a.at - b.at);
}

function asRecord({ request, seconds, dated }: Rule): TransferRecord[] {
  const { createdAt, ...rest } = request;
  if (rest.cc === null || rest.p === null) return [];
  return [
    { ...rest, start: dated ? createdAt : null, durationSeconds: seconds, throughputMbps: toMbps(rest.bytes, seconds) },
  ];
}
