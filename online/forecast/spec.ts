import { InputError } from '../../logs/input-error.js';
import { fewestValues, MAX_DIFFERENCES, MAX_FIT_VALUES, MAX_LAGS, MAX_ORDER } from './limits.js';
import type { Spec } from './spec-types.js';

export type { Spec };

const FORMS = new Map([
  ['MEAN', 'MEAN'],
  ['LAST', 'LAST'],
  ['BM', 'BM(p)'],
  ['AR', 'AR(p)'],
  ['MA', 'MA(q)'],
  ['ARMA', 'ARMA(p,q)'],
  ['ARIMA', 'ARIMA(p,d,q)'],
  ['ARFIMA', 'ARFIMA(p,d,q)'],
  ['REFIT', 'REFIT(MODEL[,every[,window]])'],
  ['AUTO', 'auto'],
]);
const MAX_LENGTH = 200;
const DEFAULT_REFIT_EVERY = 100;
const MAX_REFIT_EVERY = 1e9;

/** Reads a model as people type it, such as `arma(1, 1)`. */
export function parseSpec(text: string): Spec {
  if (text.length > MAX_LENGTH) throw new InputError(`A model is written in at most ${MAX_LENGTH} characters`);
  try {
    return read(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot use the model ${JSON.stringify(text)}: ${error.message}`);
  }
}

export function formatSpec(spec: Spec): string {
  switch (spec.kind) {
    case 'BM':
    case 'AR':
      return `${spec.kind}(${spec.p})`;
    case 'MA':
      return `MA(${spec.q})`;
    case 'ARMA':
      return `ARMA(${spec.p},${spec.q})`;
    case 'ARIMA':
    case 'ARFIMA':
      return `${spec.kind}(${spec.p},${spec.d},${spec.q})`;
    case 'REFIT':
      return `REFIT(${formatSpec(spec.inner)},${spec.every}${spec.window === null ? '' : `,${spec.window}`})`;
    default:
      return spec.kind;
  }
}

function read(text: string): Spec {
  const [, name = '', rest = ''] = /^([a-z]*)\s*(.*)$/is.exec(text.trim()) ?? [];
  const kind = name.toUpperCase();
  const form = FORMS.get(kind);
  if (!form) throw new InputError(`expected one of ${[...FORMS.values()].join(', ')}`);

  const terms = termsOf(rest);
  const most = form.includes('(') ? form.split(',').length : 0;
  const least = kind === 'REFIT' ? 1 : most;
  if (!terms || terms.length < least || terms.length > most) throw new InputError(`expected ${form}`);
  return build(kind, terms);
}

/** What stands between the commas of a bracket, leaving inner brackets whole. */
function termsOf(bracket: string): string[] | null {
  if (/^(\(\s*\))?$/.test(bracket)) return [];
  if (!bracket.startsWith('(') || !bracket.endsWith(')')) return null;
  return bracket
    .slice(1, -1)
    .split(/,(?![^(]*\))/)
    .map((term) => term.trim());
}

function build(kind: string, [first = '', second, third]: string[]): Spec {
  const order = (name: string, term = '') => whole(name, term, 0, MAX_ORDER);
  switch (kind) {
    case 'MEAN':
    case 'LAST':
      return { kind };
    case 'BM':
      return { kind, p: whole('p', first, 1, MAX_LAGS) };
    case 'AR':
      return { kind, p: whole('p', first, 0, MAX_LAGS), d: 0, q: 0 };
    case 'MA':
      return { kind, p: 0, d: 0, q: order('q', first) };
    case 'ARMA':
      return { kind, p: order('p', first), d: 0, q: order('q', second) };
    case 'ARIMA':
      return { kind, p: order('p', first), d: whole('d', second ?? '', 0, MAX_DIFFERENCES), q: order('q', third) };
    case 'ARFIMA':
      return { kind, p: order('p', first), d: fraction(second ?? ''), q: order('q', third) };
    case 'REFIT':
      return refit(read(first), second, third);
    default:
      return { kind: 'auto' };
  }
}

function refit(inner: Spec, every?: string, window?: string): Spec {
  if (inner.kind === 'REFIT') throw new InputError('REFIT cannot hold another REFIT');
  return {
    kind: 'REFIT',
    inner,
    every: every === undefined ? DEFAULT_REFIT_EVERY : whole('every', every, 1, MAX_REFIT_EVERY),
    window: window === undefined ? null : whole('window', window, fewestValues(inner), MAX_FIT_VALUES),
  };
}

function whole(name: string, term: string, least: number, most: number): number {
  if (/^\d+$/.test(term) && Number(term) >= least && Number(term) <= most) return Number(term);
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${JSON.stringify(term)}`);
}

function fraction(term: string): number | 'd' {
  if (term.toLowerCase() === 'd') return 'd';
  if (/^\d*\.?\d+(e-\d+)?$/i.test(term) && Number(term) < 0.5) return Number(term);
  throw new InputError(
    `d must be at least 0 and below 0.5, or the letter d to have it estimated, not ${JSON.stringify(term)}`,
  );
}
