import type { TunerFactory } from '../../../online/tuners/policy.js';
import type { Tuner } from '../../../online/tuners/tuner.js';
import { xfertuneTuner } from '../../../online/tuners/xfertune.js';

/** As for size classes: files closer in size than this want much the same setting. */
const OCTAVES_A_CLASS = 4;
/** A tuner made for a copy this much smaller may have thought no sample worth taking. */
const OUTGROWN = 2;

/** Tuners for the copies on one link, so that each copy goes on from where the last one stood. Call it for each copy. */
export function keptTuners(): () => TunerFactory {
  const kept = new Map<number, { tuner: Tuner; files: number }>();
  return () => {
    const lent = new Set<number>();
    return ({ files = 1, bytes = 0 }, evidence) => {
      const size = Math.round(Math.log2(1 + bytes / files) / OCTAVES_A_CLASS);
      const last = lent.has(size) ? undefined : kept.get(size);
      const entry = last && files <= OUTGROWN * last.files ? last : { tuner: xfertuneTuner(evidence), files };
      kept.set(size, entry);
      lent.add(size);
      return entry.tuner;
    };
  };
}
