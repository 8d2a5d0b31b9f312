import type { Evidence } from '../../../online/evidence.js';
import type { Confidence } from '../model.js';
import { age, many } from '../wording.js';
import { errorOf } from './gain.js';

/** Past each of these, the grade is at most low, or at most medium. */
const LOW = { days: 365, records: 12, percent: 50 };
const MEDIUM = { days: 90, records: 30, percent: 20 };

/** A grade for a recommendation, and the weakness that set it. `days` is the age of the newest record behind it. */
export function confidenceIn(
  { basis, history, recordsWithoutSetting, limits }: Evidence,
  days: number | null,
): Confidence {
  if (!history) {
    const why = recordsWithoutSetting > 0 ? 'no settings logged' : 'no usable history';
    return { grade: 'none', why: `rule of thumb: ${why}` };
  }
  const { overall, records, settings, thin, ppKnown } = history;
  const { beyond } = history.coverage(overall.optimum);
  const percent = Math.max(1, Math.round(100 * Math.expm1(errorOf(overall.predict(overall.optimum)))));
  const within = `estimate ±${percent}%`;
  const weaknesses = (past: typeof LOW) => [
    days !== null && days > past.days && `stale: ${age(days)} old`,
    records < past.records && `only ${many(records, 'transfer')}`,
    percent > past.percent && within,
  ];
  const low = [
    basis === 'nearest-cluster' && 'borrowed from a like path',
    thin && (settings < 3 ? `thin: ${many(settings, 'setting')} tried` : 'thin: one knob varied'),
    beyond.length > 0 && `this ${beyond.join(' and ')} was never tried`,
    ...weaknesses(LOW),
  ].find(Boolean);
  if (low) return { grade: 'low', why: low };
  const medium = [
    ...weaknesses(MEDIUM),
    !ppKnown && limits.pinned.pp === undefined && 'pp is not logged',
    days === null && 'age unknown',
  ].find(Boolean);
  if (medium) return { grade: 'medium', why: medium };
  return { grade: 'high', why: within };
}
