import type { Ends } from '../../online/network/network.js';
import type { PlanRequest } from '../../online/plan/plan.js';
import { bytes, entry, list, location, name, noRepeats } from '../network/fields.js';
import { readJson } from '../network/read-json.js';
import type { Dataset } from '../network/with-rates.js';

/** docs/plan.md states each of these. */
export const REQUEST_LIMITS = { fileBytes: 100e6, files: 250_000, sources: 100 };

const file = entry({ name: location, bytes, sources: list(name, REQUEST_LIMITS.sources) });

export const planRequestSchema = entry({
  destination: name,
  files: list(file, REQUEST_LIMITS.files).superRefine(noRepeats((each) => `the file ${each.name}`)),
});

export const readPlanRequest = (path: string): Promise<PlanRequest> =>
  readJson(path, planRequestSchema, REQUEST_LIMITS.fileBytes);

/** The links to plan over when no network is given. */
export const directPairs = ({ destination, files }: PlanRequest): Ends[] =>
  [...new Set(files.flatMap(({ sources }) => sources))].map((from) => ({ from, to: destination }));

/** The files with bytes to move, whose sizes decide the rates that history gives. */
export function datasetOf({ destination, files }: PlanRequest): Dataset | undefined {
  const moved = files.filter(({ bytes, sources }) => bytes > 0 && !sources.includes(destination));
  const bytes = moved.reduce((total, file) => total + file.bytes, 0);
  return moved.length > 0 ? { files: moved.length, bytes } : undefined;
}
