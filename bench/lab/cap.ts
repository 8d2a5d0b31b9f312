// How closely `copy --max-mbps` holds its rate, by what is on the destination's disk. See docs/benchmarks.md.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import type { CopyResult } from '../../agent/copy/types.js';
import { parseNumber } from '../../agent/text/values.js';
import { toMbps } from '../../logs/record.js';
import { MAIN, xfertune } from '../support/command.js';
import { assertSameTree } from '../support/dataset.js';
import { startGridFtpServer, startNginx } from '../support/servers.js';
import { makeDataset, type Shape } from './datasets.js';
import { bytesIn, destinationUrl, emptyFolder, onLink, ROOT, sourceUrl, startOn } from './lab.js';

const WINDOW_SECONDS = 5;
const SHAPES: Shape[] = ['tiny', 'medium', 'mixed', 'huge'];
const WAYS = ['local', 'http', 'rclone-down', 'rclone-up', 'gridftp', 'lab-http', 'lab-gridftp'];

const program = new Command('tsx bench/lab/cap.ts')
  .argument('[pattern...]', 'run the copies whose names match one of these, such as lab-gridftp or huge (default: all)')
  .option('--mbps <n>', 'the cap', parseNumber, 60)
  .option('--seconds <n>', 'about how long each copy lasts', parseNumber, 20)
  .option('--decisions', 'print what the tuner decided')
  .parse();
const options = program.opts<{ mbps: number; seconds: number; decisions?: boolean }>();
const [source, destination] = [join(ROOT, 'src', 'data'), join(ROOT, 'dst', 'data')];

const rows: Record<string, object> = {};
for (const way of WAYS) {
  for (const shape of SHAPES) {
    const name = `${way}-${shape}`;
    if (program.args.length > 0 && !program.args.some((pattern) => new RegExp(pattern).test(name))) continue;
    rows[name] = await (way.startsWith('lab') ? onLink('near', () => onLab(way, shape)) : onLoopback(way, shape));
  }
}
console.log(
  `Rates as a share of the cap of ${options.mbps} Mbps. Windows are of ${WINDOW_SECONDS} s, after the first.`,
);
console.table(rows);

function onLab(way: string, shape: Shape): Promise<object> {
  const protocol = way === 'lab-http' ? 'http' : 'gridftp';
  const ends = [sourceUrl(protocol, 'data'), destinationUrl(protocol, destination)];
  return measure(shape, (flags) => startOn(protocol, [process.execPath, MAIN, 'copy', ...ends, ...flags]));
}

async function onLoopback(way: string, shape: Shape): Promise<object> {
  const server = await (way === 'gridftp'
    ? startGridFtpServer()
    : startNginx(source, emptyFolder(join(ROOT, 'nginx'))));
  const host = `127.0.0.1:${server.port}`;
  const ends = {
    http: [`http://${host}/`, destination],
    'rclone-down': [`:http,url='http://${host}':/`, destination],
    'rclone-up': [`${source}/`, `:local:${destination}`],
    gridftp: [`ftp://${host}${source}/`, `ftp://${host}${destination}/`],
  }[way] ?? [`${source}/`, destination];
  return measure(shape, (flags) => xfertune(['copy', ...ends, ...flags])).finally(() => server.stop());
}

async function measure(shape: Shape, start: (flags: string[]) => Promise<{ stdout: string }>): Promise<object> {
  makeDataset('data', shape, (options.seconds * options.mbps * 1e6) / 8);
  emptyFolder(destination);
  const copying = start(['--max-mbps', String(options.mbps), '--home', emptyFolder(join(ROOT, 'home')), '--json']);
  const marks: { at: number; bytes: number }[] = [];
  while (!(await Promise.race([copying, sleep(1000)]))) {
    marks.push({ at: performance.now() / 1000, bytes: bytesIn(destination) });
  }
  const { throughputMbps, decisions }: CopyResult = JSON.parse((await copying).stdout);
  assertSameTree(source, destination);
  if (options.decisions) console.error(decisions.map((each) => Object.values(each).join(' ')).join('\n'), '\n');
  const shareOf = (mbps: number): number => Number((mbps / options.mbps).toFixed(3));
  const windows = marks.slice(WINDOW_SECONDS - 1, -1).flatMap((from, index, all) => {
    const to = all[index + WINDOW_SECONDS];
    return to ? shareOf(toMbps(to.bytes - from.bytes, to.at - from.at)) : [];
  });
  const last = decisions.at(-1);
  return {
    'whole copy': shareOf(throughputMbps),
    'lowest window': Math.min(...windows),
    'highest window': Math.max(...windows),
    'last streams': last && last.cc * last.p,
  };
}
