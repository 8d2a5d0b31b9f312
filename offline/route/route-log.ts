import type { TransferRecord } from '../../logs/record.js';
import { pathKey } from '../knowledge.js';

/** One tool on one path. Routes are learnt apart, so new records change only their own. */
export type Route = Pick<TransferRecord, 'source' | 'destination' | 'tool'>;

/** The records of a route as rows of numbers, which take a third of the room of objects and pass to a worker at once. */
export interface RouteLog extends Route {
  records: number;
  /** NaN is unknown. There may be spare room after the last row. */
  cells: Float64Array;
}

export const COLUMN = {
  start: 0,
  bandwidthMbps: 1,
  rttMs: 2,
  bufferBytes: 3,
  files: 4,
  bytes: 5,
  cc: 6,
  p: 7,
  pp: 8,
  durationSeconds: 9,
  throughputMbps: 10,
};
const WIDTH = Object.keys(COLUMN).length;

/** Adds records to the logs of their routes, which `logs` holds by their keys. */
export function appendRecords(logs: Map<string, RouteLog>, records: readonly TransferRecord[]): void {
  for (const record of records) {
    const key = routeKey(record);
    let log = logs.get(key);
    if (!log) {
      const { source, destination, tool } = record;
      log = { source, destination, tool, records: 0, cells: new Float64Array(WIDTH) };
      logs.set(key, log);
    }
    append(log, record);
  }
}

export const routeKey = (route: Route): string => `${pathKey(route)}\n${route.tool ?? ''}`;

export const cell = ({ cells }: RouteLog, row: number, column: number): number => cells[row * WIDTH + column] ?? NaN;

export function recordAt(log: RouteLog, row: number): TransferRecord {
  const known = (column: number) => {
    const value = cell(log, row, column);
    return Number.isNaN(value) ? null : value;
  };
  return {
    start: known(COLUMN.start),
    source: log.source,
    destination: log.destination,
    tool: log.tool,
    bandwidthMbps: known(COLUMN.bandwidthMbps),
    rttMs: known(COLUMN.rttMs),
    bufferBytes: known(COLUMN.bufferBytes),
    files: known(COLUMN.files),
    bytes: known(COLUMN.bytes),
    cc: known(COLUMN.cc),
    p: known(COLUMN.p),
    pp: known(COLUMN.pp),
    durationSeconds: known(COLUMN.durationSeconds),
    throughputMbps: cell(log, row, COLUMN.throughputMbps),
  };
}

function append(log: RouteLog, record: TransferRecord): void {
  const at = WIDTH * log.records++;
  if (at === log.cells.length) {
    const larger = new Float64Array(2 * at);
    larger.set(log.cells);
    log.cells = larger;
  }
  const { cells } = log;
  cells[at + COLUMN.start] = record.start ?? NaN;
  cells[at + COLUMN.bandwidthMbps] = record.bandwidthMbps ?? NaN;
  cells[at + COLUMN.rttMs] = record.rttMs ?? NaN;
  cells[at + COLUMN.bufferBytes] = record.bufferBytes ?? NaN;
  cells[at + COLUMN.files] = record.files ?? NaN;
  cells[at + COLUMN.bytes] = record.bytes ?? NaN;
  cells[at + COLUMN.cc] = record.cc ?? NaN;
  cells[at + COLUMN.p] = record.p ?? NaN;
  cells[at + COLUMN.pp] = record.pp ?? NaN;
  cells[at + COLUMN.durationSeconds] = record.durationSeconds ?? NaN;
  cells[at + COLUMN.throughputMbps] = record.throughputMbps;
}
