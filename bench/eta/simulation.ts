/*
 * Compares the models on the queue SIMULATION of queue-simulation.ts. It says nothing of ATLAS or any real system.
 * The networks are trained on another seed, and are told of pending rules, as in the paper.
 * Usage: npx tsx bench/eta/simulation.ts
 */
import { formatBacktest } from '../../agent/cli/backtest-table.js';
import { replay } from '../../online/eta/backtest/replay.js';
import { summarize } from '../../online/eta/backtest/summary.js';
import { trainNetworks } from '../../online/eta/networks/train.js';
import { simulatedRules } from './queue-simulation.js';

for (const utilisation of [0.2, 0.6]) {
  const networks = await trainNetworks(simulatedRules({ rules: 2000, seed: 2, utilisation }), { seesPending: true });
  const trials = await replay(simulatedRules({ rules: 10_000, seed: 1, utilisation }), { networks, seesPending: true });
  console.log(`SIMULATION, slots ${100 * utilisation}% busy. ${formatBacktest(summarize(trials))}\n`);
}
