export const OWN_MODEL = 'xfertune';

export const NETWORK_NAMES = ['delta', 'delta-nu-nu'] as const;

/** The models that can answer a question. */
export const MODEL_NAMES = [
  OWN_MODEL,
  'kappa',
  'alpha',
  'alpha-prime',
  'beta-star',
  'gamma',
  ...NETWORK_NAMES,
] as const;

/** It knows when rules will end, and so appears only in backtests. */
export const BOUND = 'beta';

export type ModelName = (typeof MODEL_NAMES)[number];
export type NetworkName = (typeof NETWORK_NAMES)[number];

export const isNetwork = (name: string): name is NetworkName => NETWORK_NAMES.includes(name as NetworkName);

/** The best model of one tool on one path, for a rule that has not begun and for one that is partly finished. */
export interface ModelPick {
  source: string;
  destination: string;
  tool: string | null;
  beforeStart: ModelName;
  underWay: ModelName;
}
