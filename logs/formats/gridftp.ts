// The transfer log of globus-gridftp-server (`-Z FILE`): a line of KEY=value for each file, range or listing.
import type { FileTransfer } from '../file-transfer.js';
import type { Line } from '../input/lines.js';
import { endpointName } from '../names.js';
import { RowError, unexpected } from '../row-error.js';
import type { LogFormat } from './format.js';
import { readEach } from './read-each.js';

export const gridFtpLog: LogFormat = {
  description: 'a GridFTP server transfer log, with DATE=, START= and NBYTES=',
  detect(head, file) {
    if (!head.some(({ text }) => ['DATE=', ' START=', ' NBYTES='].every((key) => text.includes(key)))) return null;
    return (lines) => readEach(filledLines(lines), fileOf, file);
  },
};

async function* filledLines(chunks: AsyncIterable<Line[]>) {
  for await (const lines of chunks) {
    yield lines.filter(({ text }) => !/^\s*(?:$|#)/.test(text)).map((row) => ({ line: row.number, row }));
  }
}

const LOGGED_BY: Record<string, FileTransfer['loggedBy']> = {
  RETR: 'source',
  ERET: 'source',
  STOR: 'destination',
  ESTO: 'destination',
};

function fileOf({ text }: Line): FileTransfer | null {
  // A file's name may hold anything, so the fields that follow it are looked for from the last BUFFER on.
  const nameEnd = Math.max(text.lastIndexOf(' BUFFER='), 0);
  const field = (key: string, from = nameEnd): string => {
    const at = text.indexOf(key, from);
    const end = text.indexOf(' ', at + key.length);
    return at < 0 ? '' : text.slice(at + key.length, end < 0 ? undefined : end);
  };
  const code = field(' CODE=');
  if (!/^\d{3}$/.test(code)) throw new RowError('expected a whole line, from DATE= to CODE=');
  const loggedBy = LOGGED_BY[field(' TYPE=')];
  if (code !== '226' || !loggedBy) return null;
  const host = endpointName(field(' HOST=', 0), 'HOST');
  const address = field(' DEST=').replace(/[[\]]|,.*/g, '');
  const peer = address === '' || address === '0.0.0.0' ? null : endpointName(address, 'DEST');
  const job = field(' TASKID=');
  return {
    start: timeOf(field(' START=', 0), 'START'),
    end: timeOf(field('DATE=', 0), 'DATE'),
    source: loggedBy === 'source' ? host : peer,
    destination: loggedBy === 'source' ? peer : host,
    loggedBy,
    tool: 'globus-url-copy',
    name: text.slice(text.indexOf(' FILE=') + ' FILE='.length, nameEnd),
    job: job === '' || job === 'none' ? null : job,
    user: field(' USER=', 0) || null,
    bytes: Number(field(' NBYTES=')),
    p: Number(field(' STREAMS=')) || null,
    bufferBytes: Number(field(' BUFFER=')) || null,
  };
}

function timeOf(text: string, key: string): number {
  const [, year, month, day, hour, minute, seconds] = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d\.?\d*)$/.exec(text) ?? [];
  if (!year) throw unexpected(key, 'a time such as 20260302011500.000000', text);
  return Date.UTC(Number(year), Number(month) - 1, Number(day), Number(hour), Number(minute)) + Number(seconds) * 1000;
}
