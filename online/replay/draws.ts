import type { Setting } from '../../logs/record.js';
import { settingKey } from '../../offline/surface/grid.js';
import { type Cell, nearestCell, type Run } from './datasets.js';
import { type Random, shuffled } from './random.js';

/** Runs a setting, by handing out a logged run. */
export type Draw = (setting: Setting) => Run;

/**
 * A setting that was never measured runs as the nearest one that was. A setting's runs come in a random order, and
 * none comes twice before all have come. With `spareOne`, a setting with several runs never gives up its last.
 */
export function drawsFrom(cells: readonly Cell[], random: Random, { spareOne = false } = {}): Draw {
  const nearest = new Map<string, Cell>();
  const decks = new Map<Cell, Run[]>();
  return (setting) => {
    const cell = nearest.get(settingKey(setting)) ?? nearestCell(cells, setting);
    nearest.set(settingKey(setting), cell);
    const deck = decks.get(cell) ?? shuffled(cell.runs, random).slice(spareOne && cell.runs.length > 1 ? 1 : 0);
    const [run, ...rest] = deck;
    if (!run) throw new Error('A measured setting has no run');
    decks.set(cell, [...rest, run]);
    return run;
  };
}
