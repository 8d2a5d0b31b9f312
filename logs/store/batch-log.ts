import { randomBytes } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { COLUMNS, nativeValuesOf } from '../columns.js';
import { acquireLock, type Lock } from '../lock.js';
import { endpointName, toolName } from '../names.js';
import { withoutImplausible } from '../plausibility.js';
import type { TransferRecord } from '../record.js';
import { explainHomeError } from './errors.js';
import { layoutOf, lockOfBatchLog } from './layout.js';
import { BATCH_LOG_VERSION } from './version.js';

export interface BatchLog {
  /** Calls may overlap, and are written in order. A record with no positive throughput teaches nothing and is left out. */
  append(record: TransferRecord): Promise<void>;
  close(): Promise<void>;
}

/** The file to which one running copy adds its records. It is made by the first of them. */
export function openBatchLog(home: string): BatchLog {
  let output: Output | undefined;
  let closed = false;
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = (step: () => Promise<void>): Promise<void> => {
    const done = queue.then(step).catch(explainHomeError);
    queue = done.catch(() => {});
    return done;
  };
  return {
    append: (record) =>
      inTurn(async () => {
        if (closed) throw new Error('The batch log is closed');
        const line = toLine(record);
        if (line === null) return;
        output ??= await createOutput(home);
        await appendWhole(output, line);
      }),
    close: () =>
      inTurn(async () => {
        closed = true;
        await output?.file.close().finally(output.lock.release);
      }),
  };
}

interface Output {
  file: FileHandle;
  /** Tells compaction that the copy still runs. */
  lock: Lock;
  size: number;
}

/** Names sort by time. */
export function newBatchLogPath(home: string): string {
  const started = new Date().toISOString().replace(/[-:.]/g, '');
  return join(layoutOf(home).batchLogs, `${started}-${randomBytes(6).toString('hex')}.jsonl`);
}

async function createOutput(home: string): Promise<Output> {
  const path = newBatchLogPath(home);
  const lock = await acquireLock(lockOfBatchLog(path), { waitSeconds: 0 });
  if ('heldBy' in lock) throw new Error(`${path} is in use by process ${lock.heldBy}`);
  try {
    return { file: await open(path, 'ax'), lock, size: 0 };
  } catch (error) {
    await lock.release();
    throw error;
  }
}

async function appendWhole(output: Output, line: string): Promise<void> {
  try {
    await output.file.appendFile(line);
    output.size += Buffer.byteLength(line);
  } catch (error) {
    // A full disk may take half a line, which the next one would turn into damage.
    await output.file.truncate(output.size);
    throw error;
  }
}

/** Writes only what the native reader takes back unchanged, so that an export holds no row that `ingest` rejects. */
function toLine(measured: TransferRecord): string | null {
  const record = withoutImplausible({
    ...measured,
    source: endpointName(measured.source, 'source'),
    destination: endpointName(measured.destination, 'destination'),
    tool: toolName(measured.tool ?? ''),
  });
  return record ? batchLogLine(record) : null;
}

export function batchLogLine(record: TransferRecord): string {
  const entries = nativeValuesOf(record).map((value, index) => [COLUMNS[index], value]);
  return `${JSON.stringify({ version: BATCH_LOG_VERSION, ...Object.fromEntries(entries) })}\n`;
}
