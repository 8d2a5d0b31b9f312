// Rucio's requests, each for one file: as the events that it sends, or as a table like the one that ATLAS published.
import type { FileTransfer } from '../file-transfer.js';
import { type JsonRow, readJsonRows } from '../input/json-rows.js';
import type { Line } from '../input/lines.js';
import { keptText } from '../input/remembered.js';
import type { Row } from '../input/row.js';
import { findTable, type TableSchema } from '../input/table.js';
import { readTableRows } from '../input/table-rows.js';
import { checkPlausibleFile } from '../plausibility.js';
import { RowError } from '../row-error.js';
import { endpointIn } from './endpoints.js';
import { unwrap } from './envelope.js';
import type { LogChunk, LogFormat } from './format.js';
import { queueTimeIn } from './queue-time.js';
import { readEach } from './read-each.js';

export const rucioEvents: LogFormat = {
  description: 'Rucio events, with event_type and src-rse',
  detect({ hasKey, file }) {
    const recognised = hasKey('event_type') && ['src-rse', 'dst-rse', 'rse', 'rule-id'].some(hasKey);
    return recognised ? (lines) => readEvents(lines, file) : null;
  },
};

export const rucioTable: LogFormat = {
  description: 'ATLAS Rucio CSV, whose header has src_name, dst_name, bytes, started_at and transferred_at',
  detect({ head, file }) {
    const table = findTable(head, SCHEMA, file);
    return table && ((lines) => readEach(readTableRows(lines, table), rowFile, file));
  },
};

const SOURCE = ['src-rse', 'src_name'];
const DESTINATION = ['dst-rse', 'dst_name'];
const REQUIRED = ['bytes', 'started_at', 'transferred_at'];

const SCHEMA: TableSchema = {
  columns: [...SOURCE, ...DESTINATION, ...REQUIRED],
  isHeader: (has) => REQUIRED.every(has),
};

/** Requests that never end would otherwise be held for good. */
const MOST_QUEUED_REQUESTS = 500_000;

/** Only the event sent at queueing names a request's rule. */
async function* readEvents(lines: AsyncIterable<Line[]>, file: string): AsyncGenerator<LogChunk> {
  const ruleOf = new Map<string, string>();
  const eventFile = (entry: JsonRow): FileTransfer | null => {
    const event = unwrap(entry, ['event_type']);
    const request = event && unwrap(event, ['request-id', 'transferred_at']);
    if (!event || !request) return null;
    const [type, id] = [event.text('event_type').toLowerCase(), request.text('request-id')];
    const rule = request.knows('rule-id') ? request.text('rule-id') : ruleOf.get(id);
    if (/done|failed|lost/.test(type)) ruleOf.delete(id);
    else if (rule && id) {
      if (ruleOf.size >= MOST_QUEUED_REQUESTS) ruleOf.clear();
      ruleOf.set(id, rule);
    }
    return /^transfer[-_]done$/.test(type) ? fileOf(request, id, rule ?? null) : null;
  };
  for await (const chunk of readEach(readJsonRows(lines, file), eventFile, file)) {
    yield { ...chunk, resumable: chunk.resumable && ruleOf.size === 0 };
  }
}

function rowFile(row: Row): FileTransfer | null {
  if (row.knows('state') && !/^d(?:one)?$/i.test(row.text('state'))) return null;
  for (const column of ['started_at', 'transferred_at']) {
    // Without its seconds, a time still reads as one.
    if (row.mayBeCutShort(column) && /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d$/.test(row.text(column))) {
      throw new RowError('the last line is cut short');
    }
  }
  return fileOf(row, row.text('id'), row.knows('rule_id') ? keptText(row.text('rule_id')) : null);
}

/** The time from `created_at` or `submitted_at` is spent in queues, and `duration` wraps at 24 hours. */
function fileOf(request: Row, id: string, rule: string | null): FileTransfer | null {
  if (!request.knows('started_at') || !request.knows('transferred_at')) return null;
  const [start, end] = [request.time('started_at'), request.time('transferred_at')];
  if (start === null || end === null) throw new RowError('expected a time of day in started_at and transferred_at');
  const bytes = request.number('bytes') ?? request.number('file-size');
  if (bytes === null) throw new RowError('expected the size in bytes');
  return checkPlausibleFile({
    start,
    end,
    queuedAt: queueTimeIn(request, 'created_at', 'submitted_at'),
    source: endpointIn(request, ...SOURCE, 'src-url'),
    destination: endpointIn(request, ...DESTINATION, 'dst-url'),
    loggedBy: null,
    // Rucio moves nothing itself. It hands its requests to FTS3, or at a few sites to Globus.
    tool: request.text('protocol') === 'globus' ? 'globus' : 'fts',
    name: id || request.text('name') || null,
    job: rule,
    user: keptText(request.text('account')),
    bytes,
    p: null,
    bufferBytes: null,
  });
}
