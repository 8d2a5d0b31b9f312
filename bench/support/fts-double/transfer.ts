import { readFile, writeFile } from 'node:fs/promises';
import { pathOf } from '../../../agent/location.js';
import { checkAfter, checkBefore, type Failure, removeDestination } from './checks.js';
import { type FtsFile, ftsTime, type Job } from './model.js';
import { nextSession, type Session, urlCopy } from './url-copy.js';

/** One of the server's copy processes: it has one file, or all those of a reuse job. */
export interface Transfer extends Omit<Session, 'onNextFile'> {
  job: Job;
  /** True if a test has decided this attempt's fate. */
  preempt(file: FtsFile): boolean;
  corrupts(file: FtsFile): boolean;
  onStart(file: FtsFile): void;
  onCopied(file: FtsFile): void;
  onEnd(file: FtsFile, failure: Failure | null): void;
}

export async function runTransfer(files: FtsFile[], transfer: Transfer): Promise<void> {
  let waiting: FtsFile[] = [];
  for (const file of files) {
    if (transfer.signal.aborted || transfer.preempt(file)) continue;
    const failure = await checkBefore(file, transfer.job).catch(unexpected);
    if (failure) transfer.onEnd(file, failure);
    else waiting.push(file);
  }
  while (waiting.length > 0 && !transfer.signal.aborted) waiting = await copyUntilFailure(waiting, transfer);
  for (const file of files) if (file.file_state === 'READY') transfer.onEnd(file, INTERRUPTED);
}

const INTERRUPTED: Failure = { reason: 'TRANSFER [110] Operation timed out', recoverable: true };
const unexpected = (error: Error): Failure => ({ reason: `TRANSFER [5] ${error.message}`, recoverable: false });

/** Gives the files that were not reached. */
async function copyUntilFailure(files: FtsFile[], transfer: Transfer): Promise<FtsFile[]> {
  const endings: Promise<void>[] = [];
  let [named, index, began] = [0, 0, 0];
  const begin = (file: FtsFile): void => {
    began = performance.now();
    file.start_time = ftsTime();
    transfer.onStart(file);
  };
  const end = (failure: Failure | null): void => {
    endings.push(conclude(files[index++] as FtsFile, (performance.now() - began) / 1000, failure, transfer));
  };
  const onNextFile = (): void => {
    if (++named === 1) return;
    end(null);
    begin(files[index] as FtsFile);
  };
  begin(files[0] as FtsFile);
  const failure = await urlCopy(nextSession(files), { ...transfer, onNextFile }).catch(unexpected);
  end(failure && transfer.signal.aborted ? INTERRUPTED : failure);
  await Promise.all(endings);
  return files.slice(index);
}

async function conclude(
  file: FtsFile,
  seconds: number,
  copyFailure: Failure | null,
  transfer: Transfer,
): Promise<void> {
  const check = async (): Promise<Failure | null> => {
    transfer.onCopied(file);
    if (transfer.corrupts(file)) await damage(pathOf(file.dest_surl));
    return checkAfter(file, transfer.job);
  };
  const failure = copyFailure ?? (await check().catch(unexpected));
  const isWanted = !failure && file.file_state !== 'CANCELED';
  if (!isWanted && transfer.job.hidden.cleansUp) await removeDestination(file);
  file.tx_duration = seconds;
  file.throughput = isWanted ? (file.filesize ?? 0) / 2 ** 20 / seconds : 0;
  transfer.onEnd(file, failure);
}

async function damage(path: string): Promise<void> {
  const bytes = await readFile(path);
  bytes.writeUInt8(bytes.readUInt8(0) ^ 1, 0);
  await writeFile(path, bytes);
}
