import type { Deadline } from '../deadline.js';
import type { Incumbent } from '../incumbent.js';
import { areAlike, type File, type Site } from '../problem.js';
import { type Choice, choicesFor } from './choices.js';

const MOST_WHOLE_CHOICES = 400;
/** Among more files than this, only the largest can make whole numbers matter. */
const MOST_FILES = 5000;

/** Files that the integer programme need not tell apart. Counting them, and not naming them, breaks their symmetry. */
export interface Lot {
  /** The largest first. */
  files: File[];
  bytes: number;
  choices: Choice[];
  /** Otherwise it is a fluid, and may be split anywhere. */
  isWhole: boolean;
}

/** The files that weigh most stay whole. A file that can avoid every bottleneck is left out, which only lowers a bound. */
export function lotsOf(
  files: File[],
  bySite: Map<Site, Choice[]>,
  { bound, ceiling }: Incumbent,
  deadline: Deadline,
): Lot[] {
  const lots = new Map<string, Lot>();
  let previous: { file: File; choices: Choice[] } | undefined;
  for (const file of files.slice(0, MOST_FILES)) {
    if (deadline.hasPassed) break;
    const choices =
      previous && areAlike(previous.file, file) ? previous.choices : choicesFor(file, bySite, bound / 4, ceiling);
    previous = { file, choices };
    if (choices.some(({ crosses, secondsPerByte }) => crosses === 0n && file.bytes * secondsPerByte <= bound)) continue;
    // Files whose choices are slow enough to set the makespan must agree in those times too.
    const timeOf = ({ secondsPerByte }: Choice): number => Math.max(bound, file.bytes * secondsPerByte);
    merge(lots, `${file.bytes} ${signatureOf(choices, timeOf)}`, {
      files: [file],
      bytes: file.bytes,
      choices,
      isWhole: true,
    });
  }
  const weightOf = ({ files, choices }: Lot): number =>
    (files[0]?.bytes ?? 0) * (choices[0]?.secondsPerByte ?? Infinity);
  const merged = new Map<string, Lot>();
  let columns = 0;
  for (const [rank, lot] of [...lots.values()].sort((a, b) => weightOf(b) - weightOf(a)).entries()) {
    columns += lot.choices.length > 1 ? lot.choices.length : 0;
    const isWhole = columns <= MOST_WHOLE_CHOICES;
    merge(merged, isWhole ? String(rank) : `fluid ${signatureOf(lot.choices)}`, { ...lot, isWhole });
  }
  return [...merged.values()];
}

function signatureOf(choices: Choice[], timeOf = (_: Choice): number => 0): string {
  const words = choices.map((choice) => {
    const source = choice.route[0]?.from;
    return `${choice.crosses} ${timeOf(choice)} ${source?.room === Infinity ? '' : source?.index}`;
  });
  return words.sort().join();
}

function merge(lots: Map<string, Lot>, key: string, lot: Lot): void {
  const same = lots.get(key);
  if (!same) return void lots.set(key, lot);
  for (const file of lot.files) same.files.push(file);
  same.bytes += lot.bytes;
}
