/** A model to fit, as plain data. */
export type Spec = FixedSpec | { kind: 'auto' } | RefitSpec;

export type FixedSpec = { kind: 'MEAN' } | { kind: 'LAST' } | { kind: 'BM'; p: number } | ArimaSpec | ArfimaSpec;

export interface ArimaSpec {
  kind: 'AR' | 'MA' | 'ARMA' | 'ARIMA';
  p: number;
  d: number;
  q: number;
}

export interface ArfimaSpec {
  kind: 'ARFIMA';
  p: number;
  /** The letter asks for an estimate. */
  d: number | 'd';
  q: number;
}

export interface RefitSpec {
  kind: 'REFIT';
  inner: FixedSpec | { kind: 'auto' };
  /** Values between fits. */
  every: number;
  /** Values to fit to. If null, it follows from the first fit. */
  window: number | null;
}
