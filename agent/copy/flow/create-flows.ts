import type { Tuner } from '../../../online/tuners/tuner.js';
import type { Overseer } from '../overseer.js';
import type { Reporter } from '../reporter.js';
import type { FlowContext } from './context.js';
import { Flow } from './flow.js';
import type { FlowPlan } from './plan-flows.js';
import { Siblings } from './siblings.js';

export type TunedPlan = FlowPlan & { tuner: Tuner };
type Shared = Pick<FlowContext, 'route' | 'journal' | 'publisher' | 'stallSeconds'>;

/** The flows of one route, which run side by side. */
export function createFlows(
  plans: readonly TunedPlan[],
  shared: Shared,
  reporter: Reporter,
  overseer?: Overseer,
): Flow[] {
  const isCapped = shared.route.cap !== undefined;
  const flows: Flow[] = plans.map(({ files, query, tuner, caps, rttSeconds, label, path }, index) => {
    const siblings = new Siblings(() => flows, index, caps, isCapped);
    return new Flow(files, tuner, rttSeconds, siblings, {
      ...shared,
      pinsPp: query.pinned?.pp !== undefined,
      announce: (setting, reason) => reporter.decided(setting, label + reason),
      // History would take the cap for the most that the setting, or the link, can give.
      record: isCapped ? () => {} : (sample) => reporter.record({ ...path, ...sample }),
      warn: (message) => reporter.warn(message),
      onFileDone: (file) => {
        reporter.fileDone();
        overseer?.onFileDone(file);
      },
    });
  });
  return flows;
}
