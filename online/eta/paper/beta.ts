import type { Request } from '../../../logs/rules/rule.js';
import { isGood, type PointModel } from '../model.js';
import { ByCreation, summariesOf } from './by-creation.js';

/** The paper's best were 30 s and 600 s, on a far busier system than most. */
const WINDOW_SECONDS = [30, 120, 600, 3600, 86_400];
const MOST_RULES_IN_WINDOW = 100;

/**
 * β*: the least, median, mean or greatest time of the finished rules that were made in the last ρ seconds. Of the
 * windows that hold a rule, it takes the window and summary that have been good most often.
 * β is this same model, told of each rule's end as soon as the rule is made.
 */
export function betaStar(): PointModel {
  const past = new ByCreation();
  const hits = new Array<number>(4 * WINDOW_SECONDS.length).fill(0);
  const open = new Map<Request, number[]>();
  const membersFor = ({ createdAt }: Request): number[] => {
    const members: number[] = [];
    let countBefore = -1;
    for (const seconds of WINDOW_SECONDS) {
      const rules = past.between(createdAt - seconds * 1000, createdAt, MOST_RULES_IN_WINDOW);
      members.push(...(rules.length === countBefore ? members.slice(-4) : summariesOf(rules)));
      countBefore = rules.length;
    }
    return members;
  };
  let latest: { request: Request; members: number[] } | undefined;
  return {
    created(request) {
      open.set(request, latest?.request === request ? latest.members : membersFor(request));
    },
    finished(rule) {
      open.get(rule.request)?.forEach((seconds, member) => {
        if (isGood(seconds, rule.seconds)) (hits[member] as number)++;
      });
      open.delete(rule.request);
      past.add(rule);
    },
    predict(request) {
      latest = { request, members: membersFor(request) };
      let best = -1;
      latest.members.forEach((seconds, member) => {
        if (!Number.isNaN(seconds) && (hits[member] as number) > (hits[best] ?? -1)) best = member;
      });
      return latest.members[best] ?? null;
    },
  };
}
