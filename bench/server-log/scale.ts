/*
 * The cost of ingesting a GridFTP server log, and of ingesting it again unchanged, grown by 1%, and rotated.
 * Needs GNU time.
 * Usage: npm run build && npx tsx bench/server-log/scale.ts [LINES]
 */
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { XSadd } from 'ml-xsadd';
import { MAIN } from '../support/command.js';
import { inScratch } from '../support/measure.js';

const LINES = Number(process.argv[2] ?? 1_000_000);
const { random } = new XSadd(1);
const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)] as T;
let clock = Date.UTC(2026, 0, 1);
let runCount = 0;

await inScratch(async (folder) => {
  const log = join(folder, 'transfer.log');
  const measure = async (ingested: string, path = log) => {
    const args = ['-f', '%e %M', process.execPath, MAIN, 'ingest', path, '--home', join(folder, 'home'), '--json'];
    const { stdout, stderr } = await execa('time', args);
    const [seconds, kilobytes = 0] = (stderr.split('\n').at(-1) ?? '').split(' ').map(Number);
    const { added, duplicates } = JSON.parse(stdout);
    return { ingested, runs: runCount, added, duplicates, seconds, megabytes: Math.round(kilobytes * 0.001024) };
  };
  appendRuns(log, LINES);
  const rows = [await measure('first'), await measure('unchanged')];
  appendRuns(log, LINES / 100);
  rows.push(await measure('grown by 1%'));
  await execa('gzip', ['-1', log]);
  rows.push(await measure('gzipped', `${log}.gz`));
  console.table(rows);
});

/** A run of 1 to 200 files begins about every four minutes, to or from one of 200 peers, for one of 50 users. */
function appendRuns(log: string, lineCount: number): void {
  for (let written = 0; written < lineCount; runCount++) {
    clock += random() * 480_000;
    const who = `USER=user${Math.floor(random() * 50)}`;
    const where = `DEST=[192.0.2.${1 + Math.floor(random() * 200)}] TYPE=${pick(['RETR', 'STOR'])}`;
    const channels = new Array<number>(pick([1, 2, 4, 8, 16])).fill(clock);
    const [p, meanBytes] = [pick([1, 2, 4, 8]), 10 ** (7 + 2 * random())];
    const lines = Array.from({ length: 1 + Math.floor(random() * 200) }, (_, file) => {
      const start = Math.min(...channels);
      const bytes = Math.round(meanBytes * (0.5 + random()));
      const end = start + 50 + bytes / (20_000 * p);
      channels[channels.indexOf(start)] = end + 40 + 20 * random();
      return (
        `DATE=${stamp(end)} HOST=dtn.example.org PROG=globus-gridftp-server NL.EVNT=FTP_INFO START=${stamp(start)} ` +
        `${who} FILE=/data/project/run${runCount}/file${file}.dat BUFFER=87380 BLOCK=262144 NBYTES=${bytes} VOLUME=/ ` +
        `STREAMS=${p} STRIPES=1 ${where} CODE=226\n`
      );
    });
    appendFileSync(log, lines.join(''));
    written += lines.length;
  }
}

function stamp(ms: number): string {
  return new Date(ms).toISOString().replace(/[-:T]/g, '').replace('Z', '000');
}
