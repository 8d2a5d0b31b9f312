// The tasks of the Globus transfer service, as `globus task list -F json` and its API give them. They show no setting.
import { type JsonRow, readJsonRows } from '../input/json-rows.js';
import { withoutFloatNoise } from '../input/numbers.js';
import { checkPlausible } from '../plausibility.js';
import { type TransferRecord, toMbps } from '../record.js';
import { RowError } from '../row-error.js';
import { endpointIn, type GivenEnds, givenEnd } from './endpoints.js';
import type { LogFormat } from './format.js';
import { readEach } from './read-each.js';

export const globusTasks: LogFormat = {
  description: 'a Globus task list, with request_time and bytes_transferred',
  detect(log) {
    if (!log.hasKey('request_time') || !log.hasKey('bytes_transferred')) return null;
    return (lines) => readEach(readJsonRows(lines, log.file), (task) => recordOf(task, log), log.file);
  },
};

function recordOf(task: JsonRow, given: GivenEnds): TransferRecord | null {
  const isTransfer = (task.text('type') || 'TRANSFER').toUpperCase() === 'TRANSFER';
  if (!isTransfer || task.text('status').toUpperCase() !== 'SUCCEEDED') return null;
  const bytes = task.number('bytes_transferred');
  // A sync that found nothing to do.
  if (bytes === 0) return null;
  const [start, end] = [task.time('request_time'), task.time('completion_time')];
  if (bytes === null || start === null || end === null) {
    throw new RowError('expected bytes_transferred, request_time and completion_time');
  }
  if (end < start) throw new RowError('the task ends before it starts');
  // The times are in whole seconds, so only the service's own rate can time a very short task.
  const seconds = end > start ? (end - start) / 1000 : bytes / (task.number('effective_bytes_per_second') ?? 0);
  if (!Number.isFinite(seconds)) return null;
  return checkPlausible({
    start,
    source: endpointOf(task, given, 'source'),
    destination: endpointOf(task, given, 'destination'),
    tool: 'globus',
    bandwidthMbps: null,
    rttMs: null,
    bufferBytes: null,
    // `files` also counts those that a sync left alone.
    files: task.number('files_transferred') || task.number('files') || null,
    bytes,
    cc: null,
    p: null,
    pp: null,
    durationSeconds: withoutFloatNoise(seconds),
    throughputMbps: withoutFloatNoise(toMbps(bytes, seconds)),
  });
}

const endpointOf = (task: JsonRow, given: GivenEnds, end: keyof GivenEnds): string =>
  endpointIn(task, `${end}_endpoint_display_name`, `${end}_endpoint`, `${end}_endpoint_id`) ?? givenEnd(given, end);
