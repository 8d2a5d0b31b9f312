import { type Knowledge, recommend } from '../../index.js';
import { type Setting, streamsOf } from '../../logs/record.js';
import { meanOf } from '../../offline/statistics.js';
import { settingsOf } from '../../offline/surface/grid.js';
import { chanceOf } from './chance.js';
import { drawFileBytes, USUAL_BUSYNESS } from './generate.js';
import { type GeneratedPath, trueMbps } from './network.js';

const FILES = 1000;
const MAX_STREAMS = 128;
const SETTINGS = settingsOf({
  cc: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64],
  p: [1, 2, 3, 4, 6, 8, 12, 16],
  pp: [16],
}).filter((setting) => streamsOf(setting) <= MAX_STREAMS);

/** The answers to a fixed set of questions, each with its share of the true best throughput under the usual load. */
export function ask(knowledge: Knowledge, paths: GeneratedPath[], questions = 2000) {
  const chance = chanceOf(7);
  return Array.from({ length: questions }, (_, index) => {
    const path = paths[index % paths.length] as GeneratedPath;
    const fileBytes = drawFileBytes(path, chance);
    const { source, destination } = path;
    const query = { source, destination, files: FILES, bytes: Math.round(FILES * fileBytes), maxStreams: MAX_STREAMS };
    const answer = recommend(knowledge, query);
    const bestMbps = Math.max(...SETTINGS.map((setting) => trueMbps(path, setting, fileBytes, USUAL_BUSYNESS)));
    const shareOfBest = (setting: Setting) => trueMbps(path, setting, fileBytes, USUAL_BUSYNESS) / bestMbps;
    return { ...answer, path, fileBytes, shareOfBest, ofBest: shareOfBest(answer) };
  });
}

type Answers = ReturnType<typeof ask>;

export const quality = (answers: Answers) => ({
  mean: meanOf(answers, ({ ofBest }) => ofBest),
  worstTwentieth: quantile(
    answers.map(({ ofBest }) => ofBest),
    0.05,
  ),
});

/** How far apart two sets of answers are: in the throughput that they predict, and that their settings really give. */
export function disagreement(these: Answers, those: Answers) {
  const apart = (value: (answer: Answers[number]) => number | null) => {
    const ratios = these.flatMap((answer, index) => {
      const [a, b] = [value(answer), value(those[index] ?? answer)];
      return a && b ? [Math.max(a / b, b / a) - 1] : [];
    });
    return { median: quantile(ratios, 0.5), p95: quantile(ratios, 0.95) };
  };
  return { predicted: apart(({ throughputMbps }) => throughputMbps), achieved: apart(({ ofBest }) => ofBest) };
}

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)] ?? NaN;
