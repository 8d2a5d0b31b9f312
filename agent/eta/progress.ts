import { InputError } from '../../logs/input-error.js';
import type { Rule } from '../../logs/rules/rule.js';
import { digestOfText } from '../../logs/transfers/digest.js';
import { type Progress, RECENT_RULES } from '../../online/eta/model.js';

export interface ProgressOptions {
  /** The id of an FTS3 job or a Rucio rule, some of whose transfers have been ingested. */
  rule?: string;
  /** Or how much has been moved, and how long ago the rule was made. Give both or neither. */
  doneBytes?: number;
  elapsedSeconds?: number;
}

export function checkProgress({ rule, doneBytes, elapsedSeconds, bytes }: ProgressOptions & { bytes: number }): void {
  if (rule !== undefined && (doneBytes ?? elapsedSeconds) !== undefined) {
    throw new InputError(
      '--rule: its progress comes from the logs, so it goes with neither --done-bytes nor --elapsed',
    );
  }
  if (doneBytes !== undefined && elapsedSeconds === undefined)
    throw new InputError('--elapsed: needed with --done-bytes');
  if (doneBytes === undefined && elapsedSeconds !== undefined)
    throw new InputError('--done-bytes: needed with --elapsed');
  if (doneBytes && elapsedSeconds === 0)
    throw new InputError('--elapsed: expected a time above 0, as bytes have been moved');
  if (doneBytes && doneBytes > bytes) {
    throw new InputError(`--done-bytes: expected at most the total of ${bytes}, but got ${doneBytes}`);
  }
}

export function statedProgress(options: ProgressOptions & { files: number; bytes: number }): Progress | undefined {
  const { doneBytes, elapsedSeconds, files, bytes } = options;
  if (doneBytes === undefined || elapsedSeconds === undefined) return undefined;
  const marks =
    doneBytes > 0 ? [{ seconds: elapsedSeconds, files: (files * doneBytes) / bytes, bytes: doneBytes }] : [];
  return { elapsedSeconds, queueSeconds: null, marks };
}

/** The part of a rule that has been logged. It looks like a smaller rule that has finished. */
export function loggedPart(rules: readonly Rule[], id: string): Rule {
  const job = digestOfText(id.trim());
  const part = rules.find((rule) => rule.job === job);
  if (part) return part;
  throw new InputError(
    `--rule: none of the newest ${RECENT_RULES} rules on this path has that id. Ingest its finished transfers, or give --done-bytes and --elapsed`,
  );
}

export const loggedProgress = ({ request, seconds, queueSeconds, marks }: Rule, now: number): Progress => ({
  elapsedSeconds: Math.max(seconds, (now - request.createdAt) / 1000),
  queueSeconds,
  marks,
});
