import { seededRandom } from '../../../online/replay/random.js';

/** AR(1) with a coefficient of 0.8 about 10. The noise is uniform, with a variance of `width`² / 12. */
export function autoregression(length, width = 1) {
  const random = seededRandom(7);
  let value = 0;
  return Array.from({ length }, () => {
    value = 0.8 * value + width * (random() - 0.5);
    return 10 + value;
  });
}
