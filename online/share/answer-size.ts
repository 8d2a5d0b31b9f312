import { InputError } from '../../logs/input-error.js';
import type { Span } from './span.js';

/** docs/share.md states each of these. `entries` are the rates and flows of all the slots listed. */
export const ANSWER_LIMITS = { slots: 100_000, entries: 2_000_000 };

/** Gives a function that is shown each span in turn, and refuses the one that makes the answer too large. */
export function sizeGuard(compact: boolean, mostEntries = ANSWER_LIMITS.entries): (span: Span) => void {
  let [slots, entries] = [0, 0];
  const advice = `Ask for ${compact ? '' : 'a compact answer (--compact), '}the first slots only (--slots), or raise slotSeconds`;
  return ({ count, rates, flows }) => {
    const listed = compact ? 1 : count;
    slots += listed;
    entries += listed * (Object.keys(rates).length + flows.length);
    if (slots > ANSWER_LIMITS.slots)
      throw new InputError(`The answer has over ${ANSWER_LIMITS.slots} slots. ${advice}`);
    if (entries > mostEntries) throw new InputError(`The answer has over ${mostEntries} rates and flows. ${advice}`);
  };
}
