import type { TransferRecord } from '../../logs/record.js';
import type { Evidence } from '../evidence.js';
import type { TransferQuery } from '../query.js';
import type { Tuner } from './tuner.js';

/** A way of choosing settings: it learns once from the logs, and then gives a fresh tuner for each copy. */
export interface Policy {
  name: string;
  prepare(training: TransferRecord[]): TunerFactory;
}

export type TunerFactory = (query: TransferQuery, evidence: Evidence) => Tuner;
