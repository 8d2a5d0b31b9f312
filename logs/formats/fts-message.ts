// The message that FTS3 sends when an attempt at a file ends. Old servers write its numbers as strings.
import type { FileTransfer } from '../file-transfer.js';
import { type JsonRow, readJsonRows } from '../input/json-rows.js';
import { checkPlausibleFile } from '../plausibility.js';
import { RowError } from '../row-error.js';
import { endpointIn, pathIn } from './endpoints.js';
import { unwrap } from './envelope.js';
import type { LogFormat } from './format.js';
import { readEach } from './read-each.js';

const STATE = 't_final_transfer_state';
const STATE_FLAG = 't_final_transfer_state_flag';

export const ftsMessages: LogFormat = {
  description: `FTS3 transfer-complete messages, with ${STATE}`,
  detect({ hasKey, file }) {
    return hasKey(STATE) || hasKey(STATE_FLAG) ? (lines) => readEach(readJsonRows(lines, file), fileOf, file) : null;
  },
};

function fileOf(entry: JsonRow): FileTransfer | null {
  const message = unwrap(entry, [STATE, STATE_FLAG]);
  if (!message || !succeeded(message)) return null;
  const bytes = message.number('file_size') || message.number('f_size') || message.number('tr_bt_transfered');
  if (bytes === null && !message.knows('file_size') && !message.knows('f_size')) {
    throw new RowError('expected file_size, f_size or tr_bt_transfered');
  }
  const [start, end] = copyPhaseOf(message);
  return checkPlausibleFile({
    start,
    end,
    source: endpointIn(message, 'src_hostname', 'src_se', 'src_url'),
    destination: endpointIn(message, 'dst_hostname', 'dst_se', 'dst_url'),
    loggedBy: null,
    tool: 'fts',
    name: pathIn(message.text('src_url')) ?? (message.text('file_id') || message.text('tr_id') || null),
    // An old message has its job only at the end of `tr_id`: DATE__SOURCE__DESTINATION__FILE__JOB.
    job: message.text('job_id') || message.text('tr_id').split('__')[4] || null,
    user: message.text('user_dn') || message.text('vo') || null,
    bytes: bytes ?? 0,
    p: message.number('nstreams') || null,
    bufferBytes: message.number('tcp_buf_size') || message.number('buf_size') || null,
  });
}

const succeeded = (message: JsonRow): boolean =>
  message.has(STATE) ? message.text(STATE).toLowerCase() === 'ok' : message.number(STATE_FLAG) === 1;

/** The whole operation takes in checksums and the storage's preparations too, and serves only for want of better. */
function copyPhaseOf(message: JsonRow): [start: number, end: number] {
  const [copyStart, copyEnd] = [timeIn(message, 'timestamp_tr_st'), timeIn(message, 'timestamp_tr_comp')];
  if (copyStart !== null && copyEnd !== null) return [copyStart, copyEnd];
  const start = copyStart ?? timeIn(message, 'tr_timestamp_start');
  const milliseconds = message.number('transfer_time') ?? 0;
  const end = start !== null && milliseconds > 0 ? start + milliseconds : timeIn(message, 'tr_timestamp_complete');
  if (start === null || end === null) throw new RowError('expected timestamp_tr_st and timestamp_tr_comp');
  return [start, end];
}

/** A phase that was never reached has the time 0. */
const timeIn = (message: JsonRow, key: string): number | null =>
  Number(message.text(key)) <= 0 ? null : message.time(key);
