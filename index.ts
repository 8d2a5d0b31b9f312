// Every name here is kept for good, so the list stays short.
export { copy } from './agent/copy/copy.js';
export type { CopyDecision, CopyFailure, CopyOptions, CopyProgress, CopyResult } from './agent/copy/types.js';
export { type EtaOptions, eta } from './agent/eta/eta.js';
export { type SenseOptions, sense } from './agent/forecast/sensors/sense.js';
export { type RecommendOptions, recommend } from './agent/recommend.js';
export { exportRecords } from './logs/export.js';
export { type IngestOptions, type IngestResult, ingest } from './logs/ingest.js';
export { InputError } from './logs/input-error.js';
export type { Setting } from './logs/record.js';
export { type AnalysisSummary, analyze } from './offline/analyze.js';
export type { Knowledge } from './offline/knowledge.js';
export { loadKnowledge } from './offline/knowledge-file.js';
export type { Eta } from './online/eta/estimator.js';
export { bufferStream } from './online/forecast/stream/buffer.js';
export { evaluateStream } from './online/forecast/stream/evaluate.js';
export type { StreamMessage } from './online/forecast/stream/messages.js';
export { predictStream } from './online/forecast/stream/predict.js';
export type { Recommendation } from './online/recommend.js';
