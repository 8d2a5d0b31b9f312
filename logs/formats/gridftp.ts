// The transfer log of globus-gridftp-server (`-Z FILE`): a line of KEY=value for each file, range or listing.
import type { FileTransfer } from '../file-transfer.js';
import { midnight } from '../input/days.js';
import { isBlankOrComment, type Line, refuseLongLines } from '../input/lines.js';
import { plainNumber } from '../input/numbers.js';
import { keptText, remembered } from '../input/remembered.js';
import type { Numbered } from '../input/row.js';
import { endpointName } from '../names.js';
import { checkPlausibleFile } from '../plausibility.js';
import { RowError, unexpected } from '../row-error.js';
import { keptEndpoint } from './endpoints.js';
import type { LogFormat } from './format.js';
import { readEach } from './read-each.js';

export const gridFtpLog: LogFormat = {
  description: 'a GridFTP server transfer log, with DATE=, START= and NBYTES=',
  detect({ head, file }) {
    if (!head.some(({ text }) => ['DATE=', 'START=', 'NBYTES='].every((key) => text.includes(key)))) return null;
    // Old servers leave out the leading zeros of the microseconds: beside .763298, .2102 is .002102.
    const inMicroseconds = head.some(({ text }) => /(?:DATE|START)=\d{14}\.\d{6} /.test(text));
    return (lines) => readEach(filledLines(lines, file), (line) => fileOf(line, inMicroseconds), file);
  },
};

async function* filledLines(chunks: AsyncIterable<Line[]>, file: string): AsyncGenerator<Numbered<Line>[]> {
  for await (const lines of refuseLongLines(chunks, file)) {
    yield lines.filter(({ text }) => !isBlankOrComment(text)).map((entry) => ({ line: entry.number, entry }));
  }
}

/** ERET and ESTO move a range of a file. The other types are listings. */
const LOGGED_BY = new Map<string, FileTransfer['loggedBy']>([
  ['RETR', 'source'],
  ['ERET', 'source'],
  ['STOR', 'destination'],
  ['ESTO', 'destination'],
]);

/** The server's other messages, where they go to the same file. */
const OTHER_EVENT = /^\[\d+\] .* :: |^ts=|NL\.EVNT=(?!FTP_INFO)\S+ /;
const SUCCESS = '226';

function fileOf({ text: line, ended }: Line, inMicroseconds: boolean): FileTransfer | null {
  const text = line.trim();
  // A file's name may hold anything, so the fields that follow it are looked for from the last BUFFER on.
  const tail = Math.max(text.lastIndexOf(' BUFFER='), 0);
  const code = field(text, ' CODE=', tail);
  if (code.length !== SUCCESS.length || !text.includes('DATE=')) {
    if (OTHER_EVENT.test(text)) return null;
    throw new RowError(ended ? 'expected a whole line, from DATE= to CODE=' : 'the last line is cut short');
  }
  const loggedBy = LOGGED_BY.get(field(text, ' TYPE=', tail));
  if (code !== SUCCESS || !loggedBy) return null;
  // A line that a crash cut short runs into the next, whose size must not be given this one's times.
  if (text.includes(' START=', text.indexOf(' START=') + 1) && /DATE=\d{14}.* START=.*DATE=\d{14}/.test(text)) {
    throw new RowError('two entries have run together');
  }
  const host = field(text, ' HOST=', 0);
  const own = host === '' ? null : keptEndpoint(host, 'HOST');
  const peer = peerOf(field(text, ' DEST=', tail));
  return checkPlausibleFile({
    start: timeOf(field(text, 'START=', 0), 'START', inMicroseconds),
    end: timeOf(field(text, 'DATE=', 0), 'DATE', inMicroseconds),
    source: loggedBy === 'source' ? own : peer,
    destination: loggedBy === 'source' ? peer : own,
    loggedBy,
    tool: 'globus-url-copy',
    name: nameIn(text, tail),
    job: taskOf(field(text, ' TASKID=', tail), ended ? null : text),
    user: keptText(field(text, ' USER=', 0)),
    bytes: countOf(field(text, ' NBYTES=', tail), 'NBYTES'),
    p: countOf(field(text, ' STREAMS=', tail) || '0', 'STREAMS') || null,
    bufferBytes: countOf(field(text, ' BUFFER=', tail) || '0', 'BUFFER') || null,
  });
}

function field(text: string, key: string, from: number): string {
  const at = text.indexOf(key, from);
  if (at < 0) return '';
  const end = text.indexOf(' ', at + key.length);
  return text.slice(at + key.length, end < 0 ? undefined : end);
}

function nameIn(text: string, tail: number): string | null {
  const at = text.indexOf(' FILE=');
  return (at >= 0 && at < tail ? text.slice(at + ' FILE='.length, tail) : field(text, ' FILE=', 0)) || null;
}

/** `[192.0.2.1]`, with more addresses for more stripes. A server that does not know its peer writes zeros. */
const peerOf = remembered((text) => {
  const address = text.replace(/^\d*\[+|[\],].*/g, '').replace(/^::ffff:(?=.*\.)/i, '');
  return /^[0.:]*$/.test(address) ? null : endpointName(address, 'DEST');
});

const UUID_LENGTH = 36;

function taskOf(id: string, unendedLine: string | null): string | null {
  const mayBeCutShort = unendedLine?.endsWith(` TASKID=${id}`) && id.length !== UUID_LENGTH;
  return id === 'none' || mayBeCutShort ? null : keptText(id);
}

function countOf(text: string, key: string): number {
  const count = plainNumber(text, null);
  if (count === null) throw unexpected(key, 'a whole number', text);
  return count;
}

const minuteOf = remembered((text) => {
  const [, year, month, day, hour, minute] = /^(\d{4})(\d\d)(\d\d)([01]\d|2[0-3])([0-5]\d)$/.exec(text) ?? [];
  const start = midnight(Number(year), Number(month), Number(day));
  return start === null ? null : start + (Number(hour) * 60 + Number(minute)) * 60_000;
});

/** `YYYYMMDDhhmmss.micro`, in UTC. */
function timeOf(text: string, key: string, inMicroseconds: boolean): number {
  const minute = /^\d{12}(?:[0-5]\d|60)(?:\.\d{1,9})?$/.test(text) ? minuteOf(text.slice(0, 12)) : null;
  if (minute === null) throw unexpected(key, 'a time such as 20260302011500.000000', text);
  const fraction = text.slice(15);
  const digits = inMicroseconds ? Math.max(fraction.length, 6) : fraction.length;
  return minute + Number(text.slice(12, 14)) * 1000 + (Number(fraction) * 1000) / 10 ** digits;
}
