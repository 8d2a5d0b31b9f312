import type { Schedule } from './schedule.js';
import { tidy } from './span.js';

/** The JSON of `share`: an entry for each slot or, if `compact`, for each run of like slots. */
export function answerOf({ slotSeconds, spans, finishSeconds }: Schedule, compact = false) {
  const slots = compact
    ? spans
    : spans.flatMap(({ startSeconds, count, rates, flows }) =>
        Array.from({ length: count }, (_, slot) => ({
          startSeconds: tidy(startSeconds + slot * slotSeconds, 15),
          count: 1,
          rates,
          flows,
        })),
      );
  return { slotSeconds, slots, finishSeconds };
}
