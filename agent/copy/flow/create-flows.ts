import type { Tuner } from '../../../online/tuners/tuner.js';
import type { Reporter } from '../reporter.js';
import type { FlowContext } from './context.js';
import { Flow } from './flow.js';
import type { FlowPlan } from './plan-flows.js';

export type TunedPlan = FlowPlan & { tuner: Tuner };
type Shared = Pick<FlowContext, 'route' | 'journal' | 'verifier' | 'stallSeconds'>;

/**
 * The flows of one route, which run side by side: small files wait on round trips, and large ones fill the link
 * meanwhile. Those still running share the caps equally, so a flow's share only ever grows.
 */
export function createFlows(plans: readonly TunedPlan[], shared: Shared, reporter: Reporter): Flow[] {
  const flows: Flow[] = plans.map(({ files, tuner, caps, rttSeconds, label, path }, index) => {
    const shareOf = (cap: number): number => Math.floor(cap / Math.max(1, flows.filter(isActive).length));
    const siblings = {
      caps: () => ({ ...caps, cc: shareOf(caps.cc), streams: shareOf(caps.streams) }),
      areRunning: () => flows.filter(isActive).length > 1,
      smallerBytesPerSecond: () =>
        flows.slice(0, index).reduce((sum, flow) => sum + (isActive(flow) ? (flow.bytesPerSecond ?? 0) : 0), 0),
    };
    return new Flow(files, tuner, rttSeconds, siblings, {
      ...shared,
      announce: (setting, reason) => reporter.decided(setting, label + reason),
      record: (sample) => reporter.record({ ...path, ...sample }),
      warn: (message) => reporter.warn(message),
      onFileDone: () => reporter.fileDone(),
    });
  });
  return flows;
}

const isActive = (flow: Flow): boolean => !flow.ended;
