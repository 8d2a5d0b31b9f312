import { laneOf, type Request, type Rule } from '../../logs/rules/rule.js';
import type { Knowledge } from '../../offline/knowledge.js';
import { consult } from '../evidence.js';
import { explainNothing, explainOwn } from './explain.js';
import { type Estimate, type Model, RECENT_RULES } from './model.js';
import { type Networks, type PaperName, paperModel } from './models.js';
import { type ModelPick, OWN_MODEL } from './names.js';
import { type OwnModel, ownModel } from './own/own-model.js';
import { surfaceOf } from './own/surface.js';
import { areKin, type EtaQuery, isUsual, requestOf } from './question.js';
import { taught } from './timeline.js';

export interface Eta {
  /** The median time from now, and a 95% interval. Null where nothing supports a figure. */
  seconds: number | null;
  lowSeconds: number | null;
  highSeconds: number | null;
  /** The model that answered, or `none`. */
  model: string;
  /** The setting that the figures are for. Null where the path's logs do not show that knob. */
  cc: number | null;
  p: number | null;
  pp: number | null;
  /** What the answer rests on, for a person. */
  reason: string;
}

/** What the last backtest left. */
export interface Chosen {
  picks: readonly ModelPick[];
  networks: Networks;
}

interface Lane {
  rules: Rule[];
  own: OwnModel;
  others: Map<PaperName, Model>;
}

/** Answers for one path, from its rules in the order in which they ended. A model learns them on its first use. */
export class Estimator {
  private readonly lanes = new Map<string | null, Lane>();

  constructor(
    private readonly knowledge: Knowledge,
    private readonly rules: readonly Rule[] = [],
    private readonly chosen: Chosen = { picks: [], networks: {} },
  ) {}

  estimate(query: EtaQuery): Eta {
    const tool = this.toolFor(query);
    const evidence = consult(this.knowledge, { ...query, tool: tool ?? undefined });
    const lane = this.laneFor(tool);
    const request = requestOf(query, evidence, tool, lane.rules);
    const answer = (model: string, estimate: Estimate | null, reason: string): Eta => {
      const left = (seconds?: number) =>
        seconds === undefined ? null : seconds - (query.progress?.elapsedSeconds ?? 0);
      const [seconds, lowSeconds, highSeconds] = [
        left(estimate?.seconds),
        left(estimate?.lowSeconds),
        left(estimate?.highSeconds),
      ];
      return { seconds, lowSeconds, highSeconds, model, cc: request.cc, p: request.p, pp: request.pp, reason };
    };

    const name = query.model ?? this.pickFor(query, request, lane);
    if (name !== OWN_MODEL) {
      const estimate = this.otherModel(lane, name).predict(request, query.progress);
      const why = query.model ? 'as asked' : 'which did best on this path in the last backtest';
      if (estimate) return answer(name, estimate, `From the model ${name}, ${why}.`);
      if (query.model) return answer('none', null, `The model ${name} has nothing to go by for this rule.`);
    }
    const estimate = lane.own.predict(request, query.progress);
    if (!estimate) return answer('none', null, explainNothing(query, evidence));
    return answer(OWN_MODEL, estimate, explainOwn(query, request, evidence, lane.rules, lane.own.expected(request)));
  }

  /** With none named, it is the tool that `recommend` answers for, or else that of the newest rule. */
  private toolFor(query: EtaQuery): string | null {
    if (query.tool) return query.tool;
    const { basis, history } = consult(this.knowledge, query);
    return basis === 'history' && history ? history.tool : (this.rules.at(-1)?.request.tool ?? null);
  }

  private laneFor(tool: string | null): Lane {
    let lane = this.lanes.get(tool);
    if (!lane) {
      const rules = this.rules.filter(({ request }) => areKin(request.tool, tool)).slice(-RECENT_RULES);
      lane = { rules, own: ownModel(rules, surfaceOf(this.knowledge)), others: new Map() };
      this.lanes.set(tool, lane);
    }
    return lane;
  }

  private pickFor({ progress, pinned = {} }: EtaQuery, request: Request, { rules }: Lane): ModelPick['underWay'] {
    const newest = rules.at(-1)?.request;
    const pick = newest && this.chosen.picks.find((each) => laneOf(each) === laneOf(newest));
    if (!pick) return OWN_MODEL;
    if (progress) return pick.underWay;
    return isUsual(request, pinned, rules) ? pick.beforeStart : OWN_MODEL;
  }

  private otherModel(lane: Lane, name: PaperName): Model {
    const model = lane.others.get(name) ?? taught(paperModel(name, this.chosen.networks), lane.rules);
    lane.others.set(name, model);
    return model;
  }
}
