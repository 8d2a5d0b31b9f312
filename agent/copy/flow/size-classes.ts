import type { FileJob } from '../file-job.js';

/** Classes closer than this in typical size want much the same setting. */
const MIN_OCTAVES_APART = 4;
/** A class with less of the work than this cannot hold up the copy. */
const MIN_SHARE = 0.04;
/** What a file costs on top of its bytes: about what a stream moves in the round trip spent on it. */
const OVERHEAD_BYTES = 2 ** 18;

interface Bin {
  octave: number;
  work: number;
}

/** Splits a dataset into at most three classes of like sizes, smallest first. Most datasets stay whole. */
export function sizeClasses(files: readonly FileJob[], most: number): FileJob[][] {
  const workByOctave = new Map<number, number>();
  for (const file of files) {
    const octave = octaveOf(file);
    workByOctave.set(octave, (workByOctave.get(octave) ?? 0) + file.bytesLeft + OVERHEAD_BYTES);
  }
  const bins = [...workByOctave].map(([octave, work]) => ({ octave, work })).sort((a, b) => a.octave - b.octave);
  const leastWork = MIN_SHARE * workOf(bins);

  const groups = [bins];
  for (let index = 0; index < groups.length && groups.length < Math.min(most, 3); ) {
    const halves = split(groups[index] ?? [], leastWork);
    if (halves) groups.splice(index, 1, ...halves);
    else index++;
  }
  return groups.map((group) => {
    const octaves = new Set(group.map(({ octave }) => octave));
    return files.filter((file) => octaves.has(octaveOf(file)));
  });
}

/** The cut with the most variance between its halves (Otsu's method), if any is worth making. */
function split(bins: Bin[], leastWork: number): [Bin[], Bin[]] | undefined {
  const cuts = bins.slice(1).map((_, index) => {
    const halves: [Bin[], Bin[]] = [bins.slice(0, index + 1), bins.slice(index + 1)];
    const [small, large] = [workOf(halves[0]), workOf(halves[1])];
    const apart = meanOctave(halves[1]) - meanOctave(halves[0]);
    const isWorthIt = apart >= MIN_OCTAVES_APART && Math.min(small, large) >= leastWork;
    return { halves, isWorthIt, variance: small * large * apart ** 2 };
  });
  return cuts.filter(({ isWorthIt }) => isWorthIt).sort((a, b) => b.variance - a.variance)[0]?.halves;
}

// Below the overhead, size makes little difference to how a file is best moved.
const octaveOf = (file: FileJob): number => Math.round(Math.log2(Math.max(file.expectedSize, OVERHEAD_BYTES / 4)));

const workOf = (bins: readonly Bin[]): number => bins.reduce((sum, { work }) => sum + work, 0);

const meanOctave = (bins: readonly Bin[]): number =>
  bins.reduce((sum, { octave, work }) => sum + octave * work, 0) / workOf(bins);
