import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { evaluate } from '../../../agent/evaluate.js';
import { succeed, xfertune } from '../../../bench/support/command.js';
import { gridFtpText, runOf } from '../../logs/support/server-logs.js';
import { scratchFolder } from '../../support/scratch.js';

const SERVER_LOG = fileURLToPath(new URL('../../../bench/server-log/server.log.gz', import.meta.url));

it('reads gzip from standard input, with flags for what the log lacks', async () => {
  const home = ['--home', scratchFolder()];
  const flags = ['--destination', 'b', '--bandwidth-mbps', '100', '--rtt-ms', '40', '--buffer', '4MiB'];
  const running = xfertune(['ingest', '-', ...flags, ...home, '--json']);
  running.stdin.end(gzipSync(gridFtpText(runOf({ destination: null }))));
  expect(JSON.parse((await running).stdout)).toMatchObject({ added: 1, duplicates: 0, rejected: 0 });
  expect(await succeed(['export', ...home])).toContain(',a.example.org,b,100,40,4194304,20,20000000,4,2,,');
});

it('recommends from a server log by any name of an endpoint', async () => {
  const home = ['--home', scratchFolder()];
  await succeed(['ingest', SERVER_LOG, ...home]);
  await succeed(['ingest', '--alias', 'site=10.77.0.2', '--alias', 'site=dst.test', ...home]);
  await succeed(['analyze', ...home]);
  const answer = await succeed([
    'recommend',
    'src.test',
    'DST.test',
    '--files',
    '100',
    '--bytes',
    '800MB',
    '--json',
    ...home,
  ]);
  expect(JSON.parse(answer).basis).toBe('history');
});

it.each([
  [[], "missing required argument 'file'"],
  [['--alias', 'site'], 'Expected NAME=OTHER'],
])('refuses the arguments %j', async (args, message) => {
  const refusal = { exitCode: 2, stderr: expect.stringContaining(message) };
  expect(await xfertune(['ingest', ...args, '--home', scratchFolder()])).toMatchObject(refusal);
});

it('evaluates on the transfers rebuilt from a server log', async () => {
  const result = await evaluate({ train: [SERVER_LOG], test: [SERVER_LOG], copySeconds: 10, home: scratchFolder() });
  expect(result.seenInTraining).toBeGreaterThan(70);
  expect(result.policies.length).toBeGreaterThan(3);
});
