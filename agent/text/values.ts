import { InvalidArgumentError } from 'commander';

const NUMBER_AND_UNIT = /^\s*((?:\d+\.?\d*|\.\d+)(?:e\+?\d+)?)\s*([a-z]*)\s*$/i;
const SECONDS_IN: Record<string, number> = { '': 1, ms: 0.001, s: 1, m: 60, min: 60, h: 3600 };

export function parseNumber(text: string): number {
  const [value, unit] = split(text);
  if (unit !== '') throw new InvalidArgumentError('Expected a number of 0 or more.');
  return value;
}

/** Bytes, from `1048576`, `10GB` or `1.5 TiB`. */
export function parseSize(text: string): number {
  const [value, unit] = split(text);
  const [match, prefix = '', binary] = /^(?:([kmgtp])(i)?)?b?$/.exec(unit ?? '?') ?? [];
  if (match === undefined) throw new InvalidArgumentError('Expected a size such as 1048576, 10GB or 1.5 TiB.');
  return Math.round(value * (binary ? 1024 : 1000) ** (prefix ? 'kmgtp'.indexOf(prefix) + 1 : 0));
}

/** Seconds, from `90`, `30s`, `5m` or `1h`. */
export function parseDuration(text: string): number {
  const [value, unit] = split(text);
  if (unit === undefined || !Object.hasOwn(SECONDS_IN, unit)) {
    throw new InvalidArgumentError('Expected a time such as 30s, 5m or 1h.');
  }
  return value * (SECONDS_IN[unit] ?? 1);
}

/** Which also keeps a slip from overwriting an input. */
export function parseChartName(text: string): string {
  if (!/\.svg$/i.test(text)) throw new InvalidArgumentError('Expected a name that ends in .svg.');
  return text;
}

function split(text: string): [value: number, unit: string | undefined] {
  const [, digits, unit] = NUMBER_AND_UNIT.exec(text) ?? [];
  return [Number(digits), unit?.toLowerCase()];
}
