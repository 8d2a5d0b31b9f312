// Every name here is kept for good, so the list stays short.
export { copy } from './agent/copy/copy.js';
export type { CopyDecision, CopyFailure, CopyOptions, CopyProgress, CopyResult } from './agent/copy/types.js';
export { type RecommendOptions, recommend } from './agent/recommend.js';
export { exportRecords } from './logs/export.js';
export { type IngestOptions, type IngestResult, ingest } from './logs/ingest.js';
export { InputError } from './logs/input-error.js';
export type { Setting } from './logs/record.js';
export { type AnalysisSummary, analyze } from './offline/analyze.js';
export type { Knowledge } from './offline/knowledge.js';
export { loadKnowledge } from './offline/knowledge-file.js';
export type { Recommendation } from './online/recommend.js';
