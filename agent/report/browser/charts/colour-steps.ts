import { type ScaleOptions, scale as scaleOf } from '@observablehq/plot';
import { figure } from '../../wording.js';
import { type Content, element } from '../dom.js';

const MOST_STEPS = 20;

/** Round steps from zero, in viridis, whose lightness alone gives their order. */
export function colourSteps(topMbps: number): { thresholds: number[]; scale: ScaleOptions; legend: Content } {
  const unit = 10 ** Math.floor(Math.log10(topMbps / MOST_STEPS));
  const step = unit * ([1, 2, 2.5, 5].find((factor) => factor * unit * MOST_STEPS >= topMbps) ?? 10);
  const thresholds = Array.from({ length: Math.ceil(topMbps / step) }, (_, index) => index * step);
  const scale: ScaleOptions = { type: 'linear', scheme: 'viridis', domain: [0, thresholds.at(-1) ?? step] };
  const { apply } = scaleOf({ color: scale });
  const swatches = thresholds.map((threshold) => {
    const swatch = element('i');
    swatch.style.background = apply(threshold);
    return swatch;
  });
  const legend = element(
    'span',
    { class: 'ramp' },
    '0',
    element('span', {}, swatches),
    `${figure(thresholds.length * step)} Mbps`,
  );
  return { thresholds, scale, legend };
}
