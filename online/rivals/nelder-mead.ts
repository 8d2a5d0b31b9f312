import type { Setting } from '../../logs/record.js';
import { meanOf } from '../../offline/statistics.js';
import { coordinate, KNOBS, settingKey } from '../../offline/surface/grid.js';
import { type Limits, withinLimits } from '../limits.js';
import type { TunerFactory } from '../tuners/policy.js';
import { type Script, scripted } from '../tuners/script.js';
import { hold, probe } from './decisions.js';

const DEFAULTS = {
  start: { cc: 32, p: 8, pp: 2 },
  /** The first simplex's other vertices each multiply one knob by this. */
  step: 4,
  mostProbes: 16,
};

interface Vertex {
  /** The logarithms of the knobs. */
  at: number[];
  setting: Setting;
  mbps: number;
}

/** Direct search with one batch per vertex and no history. It holds the best vertex once the simplex has closed. */
export function nelderMead(overrides: Partial<typeof DEFAULTS> = {}): TunerFactory {
  return (_, { limits }) => scripted(searchSimplex(limits, { ...DEFAULTS, ...overrides }));
}

function* searchSimplex(limits: Limits, { start, step, mostProbes }: typeof DEFAULTS): Script {
  let probes = 0;
  function* measure(at: number[]): Script<Vertex> {
    const [cc = 1, p = 1, pp = 1] = at.map(Math.exp);
    const setting = withinLimits({ cc, p, pp: pp - 1 }, limits);
    const { throughputMbps } = yield probe(setting, 'Measuring a vertex of the simplex.');
    probes += 1;
    return { at: pointOf(setting), setting, mbps: throughputMbps };
  }

  const origin = yield* measure(pointOf(start));
  let simplex = [origin];
  for (const knob of KNOBS) {
    // At a limit the only way to open the simplex is down.
    const hasRoom = withinLimits({ ...origin.setting, [knob]: Infinity }, limits)[knob] > origin.setting[knob];
    const offset = hasRoom ? Math.log(step) : -Math.log(step);
    simplex.push(yield* measure(origin.at.map((value, axis) => value + (KNOBS[axis] === knob ? offset : 0))));
  }
  for (;;) {
    simplex.sort((a, b) => b.mbps - a.mbps);
    if (probes >= mostProbes || new Set(simplex.map(({ setting }) => settingKey(setting))).size === 1) break;
    simplex = yield* nextSimplex(simplex, measure);
  }
  return yield* hold((simplex[0] ?? origin).setting, 'The best vertex of the simplex.');
}

/** Reflects, expands, contracts or shrinks a simplex whose vertices run from best to worst. */
function* nextSimplex(simplex: Vertex[], measure: (at: number[]) => Script<Vertex>): Script<Vertex[]> {
  const [best, , secondWorst, worst] = simplex;
  if (!best || !secondWorst || !worst) return simplex;
  const kept = simplex.slice(0, -1);
  const centre = best.at.map((_, axis) => meanOf(kept, ({ at }) => at[axis] ?? 0));

  const reflected = yield* measure(along(centre, worst.at, -1));
  if (reflected.mbps > best.mbps) {
    const expanded = yield* measure(along(centre, worst.at, -2));
    return [...kept, expanded.mbps > reflected.mbps ? expanded : reflected];
  }
  if (reflected.mbps > secondWorst.mbps) return [...kept, reflected];
  const contracted = yield* measure(along(centre, worst.at, reflected.mbps > worst.mbps ? -0.5 : 0.5));
  if (contracted.mbps > Math.max(worst.mbps, reflected.mbps)) return [...kept, contracted];
  const shrunk = [best];
  for (const { at } of simplex.slice(1)) shrunk.push(yield* measure(along(best.at, at, 0.5)));
  return shrunk;
}

const along = (from: number[], to: number[], share: number): number[] =>
  from.map((value, axis) => value + share * ((to[axis] ?? value) - value));

const pointOf = (setting: Setting): number[] => KNOBS.map((knob) => coordinate(knob, setting[knob]));
