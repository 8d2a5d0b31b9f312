import type { Policy } from '../tuners/policy.js';
import { annOt } from './ann-ot.js';
import { bestFixed } from './best-fixed.js';
import { falcon } from './falcon.js';
import { fts3 } from './fts3.js';
import { harp } from './harp.js';
import { nelderMead } from './nelder-mead.js';
import { everythingAtMaximum, singleChunk, staticBySize, toolDefault } from './rules.js';

/**
 * The other ways of choosing a setting, each at the parameters that did best in bench/xsede/rival-parameters.ts.
 * Other people's methods are written here from their descriptions, and their names say so.
 */
export const RIVALS: Policy[] = [
  { name: 'Tool default', prepare: () => toolDefault },
  { name: 'Static by size (reimplementation)', prepare: () => staticBySize },
  { name: 'Best fixed', prepare: bestFixed },
  { name: 'Everything at maximum', prepare: () => everythingAtMaximum },
  { name: 'Single Chunk (reimplementation)', prepare: () => singleChunk() },
  { name: 'HARP (reimplementation)', prepare: (training) => harp(training) },
  { name: 'HARP without lowering (reimplementation)', prepare: (training) => harp(training, { keeps: 1, sweeps: 3 }) },
  { name: 'ANN+OT (reimplementation)', prepare: (training) => annOt(training) },
  { name: 'Nelder-Mead (reimplementation)', prepare: () => nelderMead() },
  { name: 'Falcon (reimplementation)', prepare: () => falcon() },
  { name: 'FTS3 (reimplementation)', prepare: () => fts3() },
];
