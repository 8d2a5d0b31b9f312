import { laneOf, type Rule } from '../../../logs/rules/rule.js';
import { meanOf } from '../../../offline/statistics.js';
import { timelineOf } from '../timeline.js';
import { BINS, CHANNELS, FACTS, type Inputs, Traffic } from './inputs.js';
import type { Network, Scaling } from './network.js';

const MOST_EXAMPLES = 2000;

export interface Example {
  inputs: Inputs;
  logSeconds: number;
}

/** The newest rules in the order of their making, each with what a network would have been shown then. */
export function examplesOf(rules: readonly Rule[], seesPending: boolean): Example[] {
  const lanes = new Map<string, Traffic>();
  const examples: Example[] = [];
  let toSkip = rules.length - MOST_EXAMPLES;
  for (const { kind, rule } of timelineOf(rules)) {
    const traffic = lanes.get(laneOf(rule.request)) ?? new Traffic(seesPending);
    lanes.set(laneOf(rule.request), traffic);
    if (kind === 'finished') {
      traffic.finished(rule);
      continue;
    }
    if (toSkip-- <= 0) examples.push({ inputs: traffic.inputsFor(rule.request), logSeconds: Math.log(rule.seconds) });
    traffic.created(rule.request);
  }
  return examples;
}

export function scalingsOf(examples: readonly Example[]): Pick<Network, 'channelSpreads' | 'facts' | 'target'> {
  const scalingOf = (value: (example: Example) => number): Scaling => {
    const mean = meanOf(examples, value);
    // A figure that never varies must not be blown up when it does.
    return { mean, spread: Math.max(0.1, Math.sqrt(meanOf(examples, (example) => (value(example) - mean) ** 2))) };
  };
  const rootMeanSquare = (channel: number): number => {
    let sum = 0;
    for (const { inputs } of examples) {
      for (let bin = 0; bin < BINS; bin++) sum += (inputs.series[bin * CHANNELS + channel] as number) ** 2;
    }
    return Math.sqrt(sum / examples.length / BINS) || 1;
  };
  return {
    channelSpreads: Array.from({ length: CHANNELS }, (_, channel) => rootMeanSquare(channel)),
    facts: Array.from({ length: FACTS }, (_, at) => scalingOf(({ inputs }) => inputs.facts[at] as number)),
    target: scalingOf(({ logSeconds }) => logSeconds),
  };
}
