import { isBlankOrComment, longLineIn } from '../input/lines.js';
import { NotALog } from '../input/not-a-log.js';
import type { LogFormat, OpenedLog, Reader } from './format.js';
import { ftsMessages } from './fts-message.js';
import { ftsListing } from './fts-rest.js';
import { globusTasks } from './globus.js';
import { gridFtpLog } from './gridftp.js';
import { nativeCsv, nativeJson } from './native.js';
import { rcloneLog } from './rclone.js';
import { rucioEvents, rucioTable } from './rucio.js';
import { xsedeSweep } from './xsede.js';

// In the order in which they are tried. FTS3 and Rucio carry their users' metadata, which may have any keys, so they
// come before the JSON formats with plainer ones. Looking for a table's header is the slowest test.
const FORMATS: readonly LogFormat[] = [
  ftsMessages,
  rucioEvents,
  ftsListing,
  nativeJson,
  globusTasks,
  rcloneLog,
  gridFtpLog,
  nativeCsv,
  xsedeSweep,
  rucioTable,
];

/** The reader of the format that a log's first lines are in. */
export function readerFor(log: OpenedLog): Reader {
  for (const format of FORMATS) {
    const reader = format.detect(log);
    if (reader) return reader;
  }
  const { file, head } = log;
  const isEmpty = head.every(({ text }) => isBlankOrComment(text));
  const problem = `${file} ${isEmpty ? 'is empty' : 'is not a transfer log in a known format'}`;
  const expected = FORMATS.map(({ description }) => `\n  - ${description}`).join('');
  throw new NotALog(longLineIn(head, file) ?? problem, `Expected one of:${expected}`);
}
