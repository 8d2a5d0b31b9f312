import fc from 'fast-check';

export const NOON = Date.UTC(2026, 2, 2, 12);

/** The files of a run in which `cc` channels each take the next file when they are free. Times are in milliseconds. */
export function runOf({
  at = 0,
  files = 20,
  cc = 4,
  fileMs = 1000,
  turnaroundMs = 50,
  folder = 'set',
  ...fields
} = {}) {
  const channels = Array.from({ length: cc }, (_, channel) => NOON + at + 3 * channel);
  return Array.from({ length: files }, (_, index) => {
    const start = Math.min(...channels);
    const end = start + Math.round(fileMs * (0.9 + ((index * 7) % 11) / 50));
    channels[channels.indexOf(start)] = end + turnaroundMs;
    return {
      start,
      end,
      source: 'a.example.org',
      destination: '192.0.2.2',
      loggedBy: 'source',
      tool: 'globus-url-copy',
      name: `/data/${folder}-${index}`,
      job: null,
      user: 'ann',
      bytes: 1_000_000,
      p: 2,
      bufferBytes: 87380,
      ...fields,
    };
  });
}

/** When the last file ends, as an `at`. */
export const endOf = (files) => files.reduce((latest, { end }) => Math.max(latest, end), 0) - NOON;

/** The same files as the destination logs them, by its own clock. */
export const asReceived = (files, { skewMs = 1500, ...fields } = {}) =>
  files.map((file) => ({
    ...file,
    start: file.start + skewMs - 20,
    end: file.end + skewMs + 15,
    source: '192.0.2.1',
    destination: 'b.example.net',
    loggedBy: 'destination',
    name: file.name.replace('/data/', '/scratch/in/'),
    user: 'guest',
    ...fields,
  }));

/** A GridFTP log, in which a line is written when its file ends. */
export const gridFtpText = (files) =>
  files
    .toSorted((a, b) => a.end - b.end)
    .map(gridFtpLine)
    .join('');

function gridFtpLine({ start, end, source, destination, loggedBy, name, job, user, bytes, p, bufferBytes }) {
  const [host, peer, type] = loggedBy === 'source' ? [source, destination, 'RETR'] : [destination, source, 'STOR'];
  return (
    `DATE=${stamp(end)} HOST=${host} PROG=globus-gridftp-server NL.EVNT=FTP_INFO START=${stamp(start)} USER=${user} ` +
    `FILE=${name} BUFFER=${bufferBytes} BLOCK=262144 NBYTES=${bytes} VOLUME=/ STREAMS=${p} STRIPES=1 ` +
    `DEST=[${peer ?? '0.0.0.0'}] TYPE=${type} CODE=226 TASKID=${job ?? 'none'}\n`
  );
}

const stamp = (ms) => new Date(ms).toISOString().replace(/[-:T]/g, '').replace('Z', '000');

/** Runs of a few users that overlap in any way; some last for hours. */
export const anyTraffic = fc
  .array(
    fc.record({
      at: fc.oneof(fc.nat(60_000), fc.nat(20_000_000)),
      files: fc.integer({ min: 1, max: 150 }),
      cc: fc.constantFrom(1, 2, 4, 16),
      p: fc.constantFrom(1, 4),
      fileMs: fc.constantFrom(30, 1000, 20_000, 150_000),
      turnaroundMs: fc.constantFrom(0, 50, 900),
      user: fc.constantFrom('ann', 'bob'),
      bytes: fc.constantFrom(1000, 1_234_567),
    }),
    { minLength: 1, maxLength: 6 },
  )
  .map((runs) => runs.flatMap((run, index) => runOf({ ...run, folder: `run${index}` })));

export const totalOf = (items, field) => items.reduce((sum, item) => sum + item[field], 0);
