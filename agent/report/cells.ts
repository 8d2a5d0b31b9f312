// The parts that the overview and a path's own view both show.

import { clamp } from '../../offline/statistics.js';
import type { Trace } from '../copy/trace/trace.js';
import { type Markup, tag } from './markup.js';
import { type Advice, type Confidence, type Gain, GRADES, type InUse } from './model.js';
import { figure, knobs, many, rate, times } from './wording.js';

/** A smaller gain is not worth a change of setting. */
const WORTHWHILE = 1.05;
const BAR = { width: 72, fullRatio: 16 };

export const ADVICE_COLUMNS = ['Setting to use', 'Gain', 'Expected', 'Confidence'];

export function adviceCells(advice: Advice): Markup {
  const { cc, p, pp, inUse, gain, confidence } = advice;
  const knob = (name: string, value: number) => [
    tag('span', { class: 'knob' }, `${name} `, tag('b', {}, `${value}`)),
    ' ',
  ];
  return [
    tag('td', { class: 'setting' }, knob('cc', cc), knob('p', p), knob('pp', pp), note(describeUse(inUse))),
    tag('td', { class: 'gain', 'data-label': 'Gain', 'data-value': gain?.ratio.toFixed(3) }, gainOf(advice)),
    tag('td', { 'data-label': 'Expected', 'data-value': advice.throughputMbps?.toFixed(3) }, expected(advice)),
    tag('td', { class: 'confidence', 'data-value': GRADES.indexOf(confidence.grade) }, sureness(confidence)),
  ];
}

export const isWorthwhile = (gain: Gain | null): gain is Gain =>
  gain !== null && gain.ratio >= WORTHWHILE && gain.low > 1;

/** Names are isolated, so that right-to-left text cannot turn the arrow round. */
export const pathName = ({ source, destination }: { source: string; destination: string }): Markup => [
  tag('bdi', {}, source),
  ' ',
  tag('span', { class: 'arrow' }, '→'),
  ' ',
  tag('bdi', {}, destination),
];

export const note = (...content: Markup[]): Markup => tag('small', {}, content);

export function outcomeOf({ outcome, failed }: Trace): string {
  if (outcome === 'failed') return `${many(failed, 'file')} failed`;
  return { done: 'Done', interrupted: 'Interrupted', unfinished: 'Running, or killed' }[outcome];
}

function describeUse(inUse: InUse | null): string {
  if (!inUse) return 'now: not in the logs';
  return `now: ${inUse.usual ? knobs(inUse.usual) : `${inUse.settings} settings`}`;
}

function gainOf({ gain, inUse }: Advice): Markup {
  if (!gain) return [quiet('Unknown'), note(inUse ? 'needs a trial' : 'no baseline')];
  if (gain.low === gain.high) return [quiet('None'), note('already in use')];
  const range = note(`${times(gain.low)} to ${times(gain.high)}`);
  // Limits can hold the advice below what people do.
  if (gain.high < 1) return [tag('b', {}, times(gain.ratio)), ' ', quiet('slower'), range];
  if (!isWorthwhile(gain)) return [quiet('No clear gain'), range];
  return [tag('b', {}, times(gain.ratio)), gainBar(gain), range];
}

/** On a logarithmic scale, with the interval as a line. */
function gainBar({ ratio, low, high }: Gain): Markup {
  const x = (value: number) => Math.round(BAR.width * clamp(Math.log(value) / Math.log(BAR.fullRatio), 0, 1));
  return tag(
    'svg',
    { width: BAR.width, height: 10, 'aria-hidden': 'true' },
    tag('rect', { width: x(ratio), height: 10, rx: 2 }),
    tag('path', { d: `M${x(low)} 5H${x(high)}` }),
  );
}

function expected({ throughputMbps, lowMbps, highMbps }: Advice): Markup {
  if (throughputMbps === null || lowMbps === null || highMbps === null) return quiet('Unknown');
  return [rate(throughputMbps), note(`${figure(lowMbps)} to ${figure(highMbps)}`)];
}

/** The grade is a word and a count of dots, so that colour carries nothing alone. */
function sureness({ grade, why }: Confidence): Markup {
  const dots = '●'.repeat(GRADES.indexOf(grade)).padEnd(GRADES.length - 1, '○');
  return [tag('span', { class: `grade ${grade}` }, tag('i', { 'aria-hidden': 'true' }, dots), grade), note(why)];
}

const quiet = (text: string): Markup => tag('span', { class: 'quiet' }, text);
