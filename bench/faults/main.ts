// Copies under random kills, server restarts and cut connections. Usage: npx tsx bench/faults/main.ts [TRIALS] [FIRST_SEED]
import { mapLimited } from '../../agent/map-limited.js';
import { runTrial } from './trial.js';

const TRIALS_AT_ONCE = 3;
const [count = 200, firstSeed = 1] = process.argv.slice(2).map(Number);
const seeds = Array.from({ length: count }, (_, index) => firstSeed + index);

const trials = await mapLimited(seeds, TRIALS_AT_ONCE, async (seed) => {
  const trial = await runTrial(seed);
  for (const violation of trial.violations.slice(0, 5))
    console.log(`Seed ${seed} (${trial.protocol}; ${trial.faults}): ${violation}`);
  return trial;
});

const tally: Record<string, Record<string, number>> = {};
for (const { protocol, faults, violations } of trials) {
  tally[protocol] ??= { trials: 0, 'with a fault': 0, 'with a violation': 0 };
  const events = [
    'trials',
    ...faults,
    ...(faults.length ? ['with a fault'] : []),
    ...(violations.length ? ['with a violation'] : []),
  ];
  for (const event of events) tally[protocol][event] = (tally[protocol][event] ?? 0) + 1;
}
console.table(tally);
process.exitCode = trials.some(({ violations }) => violations.length > 0) ? 1 : 0;
