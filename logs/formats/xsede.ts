// The GridFTP sweeps that the HARP project ran on XSEDE and FutureGrid (github.com/earslan58/HARP).
import { withoutFloatNoise } from '../input/numbers.js';
import type { Row } from '../input/row.js';
import { findTable, type TableSchema } from '../input/table.js';
import { readTableRows } from '../input/table-rows.js';
import { parseTime } from '../input/times.js';
import { checkPlausible } from '../plausibility.js';
import type { TransferRecord } from '../record.js';
import { unexpected } from '../row-error.js';
import { endpointIn, type GivenEnds, givenEnd } from './endpoints.js';
import type { LogFormat } from './format.js';
import { readEach } from './read-each.js';

export const xsedeSweep: LogFormat = {
  description: 'an XSEDE sweep, whose header has FileSize, Throughput, Source and Destination',
  detect(log) {
    const table = findTable(log.head, SCHEMA, log.file);
    return table && ((lines) => readEach(readTableRows(lines, table), (row) => xsedeRecord(row, log), log.file));
  },
};

const REQUIRED = ['FileSize', 'Throughput', 'Source', 'Destination'];
const CURRENT = ['FileCount', 'Concurrency', 'Parallelism', 'Pipelining', 'Duration', 'Date', 'Time'];
const OLDER = ['FileNumbers', 'CC', 'P', 'PP', 'TransferDuration'];

const SCHEMA: TableSchema = {
  columns: [...REQUIRED, ...CURRENT, ...OLDER, 'Bandwidth', 'RTT', 'BufferSize'],
  isHeader: (has) => REQUIRED.every(has),
};

/** Throughput is in units of 2²⁰ bit/s. */
const MBPS_PER_UNIT = 2 ** 20 / 1e6;

function xsedeRecord(row: Row, given: GivenEnds): TransferRecord {
  const throughput = row.number('Throughput');
  if (throughput === null) throw unexpected('Throughput', 'a number', row.text('Throughput'));
  const files = row.number('FileCount') ?? row.number('FileNumbers');
  const meanBytes = row.number('FileSize');
  const rttSeconds = row.number('RTT');
  return checkPlausible({
    start: startOf(row),
    source: endpointIn(row, 'Source') ?? givenEnd(given, 'source'),
    destination: endpointIn(row, 'Destination') ?? givenEnd(given, 'destination'),
    tool: 'globus-url-copy',
    bandwidthMbps: bandwidthOf(row),
    rttMs: rttSeconds === null ? null : withoutFloatNoise(rttSeconds * 1000),
    bufferBytes: row.number('BufferSize'),
    files,
    bytes: files === null || meanBytes === null ? null : Math.round(files * meanBytes),
    cc: row.number('Concurrency') ?? row.number('CC'),
    p: row.number('Parallelism') ?? row.number('P'),
    pp: row.number('Pipelining') ?? row.number('PP'),
    durationSeconds: durationOf(row),
    throughputMbps: withoutFloatNoise(throughput * MBPS_PER_UNIT),
  });
}

/** Some files give bit/s and others Mbit/s. No link in a sweep is under 1 Mbit/s or reaches 1 Tbit/s. */
function bandwidthOf(row: Row): number | null {
  const bandwidth = row.number('Bandwidth');
  return bandwidth !== null && bandwidth >= 1e6 ? bandwidth / 1e6 : bandwidth;
}

/** Thousands of old rows have a date where the duration should be. Their other cells are sound. */
function durationOf(row: Row): number | null {
  const column = row.text('Duration') ? 'Duration' : 'TransferDuration';
  return /^\d+[/.-]\d+[/.-]\d+$/.test(row.text(column)) ? null : row.number(column);
}

/** A spreadsheet has turned many times into minutes and seconds (`23:12.4`). Without its hour, a time is unknown. */
function startOf(row: Row): number | null {
  const [date, time] = [row.text('Date'), row.text('Time')];
  return /\d/.test(date) && /^\d+:\d+:\d+/.test(time) ? parseTime(`${date} ${time}`, 'Date and Time') : null;
}
