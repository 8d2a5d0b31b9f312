import type { LeadErrors } from '../evaluate/lead-tally.js';
import type { ResidualTests } from '../evaluate/residual-tests.js';
import type { Prediction } from '../predictor.js';

/** One step of a series. Once a model is fitted, the predictor adds what it expects to follow. */
export interface Measurement {
  time?: string;
  /** Null is missing. */
  value: number | null;
  model?: string;
  predictions?: Prediction[];
}

export interface PredictorSettings {
  model?: string;
  steps?: number;
  /** How many of the latest values a fit uses. */
  window?: number;
  /** How many values the first fit waits for. */
  warmUp?: number;
  /** Refit when the recent RMS error passes this, in the series' unit. */
  maxError?: number;
  /** Refit when the recent mean squared error passes this multiple of what the model expects. */
  maxRatio?: number;
}

/** Each stage takes the keys that are its own, and passes the message on. */
export interface Control extends PredictorSettings {
  refit?: boolean;
  everySeconds?: number;
  bufferSize?: number;
  reportEvery?: number;
}

export type StreamEvent =
  | { event: 'fit'; model: string; values: number; reason: string }
  | { event: 'evaluation'; leads: LeadErrors[]; residuals: ResidualTests | null }
  | { event: 'dropped'; count: number }
  | { event: 'refused'; reason: string };

/** Plain JSON, and the same in the library, in a pipe and from the server. */
export type StreamMessage = Measurement | { control: Control } | StreamEvent;

/** A bare number is a measurement. */
export type StreamSource = AsyncIterable<StreamMessage | number> | Iterable<StreamMessage | number>;

export const toMessage = (item: StreamMessage | number): StreamMessage =>
  typeof item === 'number' ? { value: Number.isNaN(item) ? null : item } : item;
