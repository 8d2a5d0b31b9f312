// The transfer log of globus-gridftp-server (`-Z FILE`): a line of KEY=value for each file, range or listing.
import type { FileTransfer } from '../file-transfer.js';
import { midnight } from '../input/days.js';
import { isBlankOrComment, type Line, refuseLongLines } from '../input/lines.js';
import { digitsAt, plainNumber } from '../input/numbers.js';
import { keptText, remembered } from '../input/remembered.js';
import type { Numbered } from '../input/row.js';
import { endpointName } from '../names.js';
import { checkPlausibleFile } from '../plausibility.js';
import { RowError, unexpected } from '../row-error.js';
import { keptEndpoint } from './endpoints.js';
import type { LogFormat } from './format.js';
import { splitGridFtpLine } from './gridftp-line.js';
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

function fileOf({ text, ended }: Line, inMicroseconds: boolean): FileTransfer | null {
  const fields = splitGridFtpLine(text);
  if (!fields) throw new RowError('two entries have run together');
  if (fields.CODE.length !== SUCCESS.length || fields.DATE === '' || fields.TYPE === '') {
    if (OTHER_EVENT.test(text)) return null;
    throw new RowError(ended ? 'expected a whole line, from DATE= to CODE=' : 'the last line is cut short');
  }
  const loggedBy = LOGGED_BY.get(fields.TYPE);
  if (fields.CODE !== SUCCESS || !loggedBy) return null;
  const host = fields.HOST === '' ? null : keptEndpoint(fields.HOST, 'HOST');
  const peer = peerOf(fields.DEST);
  return checkPlausibleFile({
    start: timeOf(fields.START, 'START', inMicroseconds),
    end: timeOf(fields.DATE, 'DATE', inMicroseconds),
    source: loggedBy === 'source' ? host : peer,
    destination: loggedBy === 'source' ? peer : host,
    loggedBy,
    tool: 'globus-url-copy',
    name: fields.FILE || null,
    job: taskOf(fields.TASKID, ended ? null : text),
    user: keptText(fields.USER),
    bytes: countOf(fields.NBYTES, 'NBYTES'),
    p: countOf(fields.STREAMS || '0', 'STREAMS') || null,
    bufferBytes: countOf(fields.BUFFER || '0', 'BUFFER') || null,
  });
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

/** `YYYYMMDDhhmmss.micro`, in UTC. */
function timeOf(text: string, key: string, inMicroseconds: boolean): number {
  const isTime = /^\d{8}(?:[01]\d|2[0-3])[0-5]\d(?:[0-5]\d|60)(?:\.\d{1,9})?$/.test(text);
  const day = isTime ? midnight(digitsAt(text, 0, 4), digitsAt(text, 4, 6), digitsAt(text, 6, 8)) : null;
  if (day === null) throw unexpected(key, 'a time such as 20260302011500.000000', text);
  const seconds = (digitsAt(text, 8, 10) * 60 + digitsAt(text, 10, 12)) * 60 + digitsAt(text, 12, 14);
  const places = Math.max(text.length - 15, inMicroseconds ? 6 : 0);
  return day + seconds * 1000 + (digitsAt(text, 15, text.length) * 1000) / (places === 6 ? 1e6 : 10 ** places);
}
