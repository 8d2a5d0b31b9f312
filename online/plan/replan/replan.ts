import { Draft } from './draft.js';
import { Load } from './load.js';
import { type Courses, courseOf, isSame, type Revision, type Situation, type Way } from './situation.js';

/** Moving work costs a start-up, and rates are rough, so a new plan must save this share of the time, and this long. */
const WORTH_MOVING = { share: 0.05, seconds: 0.5 };
/** A plan drawn up afresh moves far more files than it must, so it has to beat the one that keeps most in place. */
const WORTH_SHUFFLING = { share: 0.03, seconds: 0.3 };
/** Cutting files off midway also costs the bytes in flight. */
const WORTH_CUTTING = { share: 0.2, seconds: 1.5 };
/** A link whose begun files take this share of the time left is what the plan waits for. */
const TAIL_SHARE = 0.8;

/** New ways for the files that are left, or null if those that they have are sound and about as good as any. */
export function replan(situation: Situation): Revision | null {
  const draft = new Draft(situation);
  const begun = draft.begun();
  let [fixed, best] = [begun, draft.complete(begun)];

  const load = new Load(situation.network, begun);
  const isTail = ([first]: Way): boolean => first !== undefined && load.secondsOn(first) > TAIL_SHARE * best.seconds;
  const spared: Courses = new Map([...begun].filter(([, { way }]) => !isTail(way)));
  const cut = spared.size < begun.size ? draft.complete(spared) : best;
  if (saves(cut.seconds, best.seconds, WORTH_CUTTING)) [fixed, best] = [spared, cut];

  const present: Courses = new Map(situation.files.map((file) => [file, courseOf(file)]));
  const isSound = situation.files.every((file) => draft.isSound(file) || isSame(file.way, best.courses.get(file)?.way));
  if (isSound && !saves(best.seconds, new Load(situation.network, present).seconds, WORTH_MOVING)) return null;
  const calm = draft.complete(draft.staying(fixed, best));
  return saves(best.seconds, calm.seconds, WORTH_SHUFFLING) ? best : calm;
}

const saves = (seconds: number, before: number, worth: typeof WORTH_MOVING): boolean =>
  before - seconds > Math.max(worth.seconds, worth.share * before);
