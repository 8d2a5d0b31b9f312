import type { Rule } from '../../../logs/rules/rule.js';
import type { Knowledge } from '../../../offline/knowledge.js';
import { type Model, RECENT_RULES, remember } from '../model.js';
import { ownModel } from '../own/own-model.js';
import { surfaceOf } from '../own/surface.js';

/**
 * Our model through a backtest. `eta` fits it afresh for each new record, which would take too long here, so this
 * does when the knowledge changes or the path's rules have doubled, and otherwise lets it learn on.
 */
export function refitted(current: () => Knowledge): Model {
  const rules: Rule[] = [];
  let knowledge = current();
  let model = ownModel(rules, surfaceOf(knowledge));
  let [count, countAtFit] = [0, 0];
  return {
    created(request) {
      if ((request.cc !== null && knowledge !== current()) || count > 2 * countAtFit) {
        [knowledge, countAtFit] = [current(), count];
        model = ownModel(rules, surfaceOf(knowledge));
      }
      model.created(request);
    },
    finished(rule) {
      remember(rules, rule, RECENT_RULES);
      count++;
      model.finished(rule);
    },
    predict: (request, progress) => model.predict(request, progress),
  };
}
