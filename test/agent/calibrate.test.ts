import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { xfertune } from '../../bench/support/command.js';
import { filesOf, snapshot, writeTree } from '../../bench/support/dataset.js';
import { analyze } from '../../index.js';
import { GRIDFTP, gridFtpServer, MiB, slowWayTo, until, workspace } from '../support/copying.js';
import { startHttpServer } from '../support/http-server.js';
import { describeWith } from '../support/requirements.js';

async function overHttp(source) {
  const { port } = new URL((await startHttpServer(source)).url);
  return `http://127.0.0.1:${await slowWayTo(Number(port), { rttMs: 10, mbps: 100 })}/`;
}

it('records different settings within the limits, and leaves not even the folder that it made', async () => {
  const { source, destination, home } = workspace(filesOf(40, 50_000));
  const flags = ['--budget', '8s', '--max-cc', '16', '--home', home, '--json'];
  const { exitCode, stdout, stderr } = await xfertune([
    'calibrate',
    await overHttp(source),
    `${destination}/new/deep`,
    ...flags,
  ]);
  const { added } = JSON.parse(stdout);
  expect([exitCode, snapshot(destination)]).toEqual([0, {}]);
  expect(added).toBeGreaterThan(1);
  expect((await analyze({ home })).details).toMatchObject([{ records: added, settings: added }]);
  for (const [, cc] of stderr.matchAll(/cc (\d+)/g)) expect(Number(cc)).toBeLessThanOrEqual(16);
});

it('clears up after Ctrl-C', async () => {
  const { source, destination, home } = workspace({ big: 20 * MiB });
  const running = xfertune(['calibrate', await overHttp(source), destination, '--home', home]);
  await until(() => readdirSync(destination, { recursive: true }).length > 1);
  running.kill('SIGINT');
  expect([(await running).exitCode, snapshot(destination)]).toEqual([130, {}]);
});

it.each([
  [{}, '', 2, 'holds no data'],
  [{ a: 1 }, '/absent', 1, 'no such file'],
])('says why there is nothing to measure with', async (tree, suffix, exitCode, message) => {
  const { source, destination, home } = workspace(tree);
  const result = await xfertune(['calibrate', source + suffix, destination, '--home', home]);
  expect(result).toMatchObject({ exitCode, stderr: expect.stringContaining(message) });
});

describeWith(GRIDFTP, 'calibrating over GridFTP', () => {
  it("leaves the server's folder as it was", async () => {
    const { source, destination, home } = workspace(filesOf(4, MiB));
    writeTree(destination, { f00000: 'mine' });
    const before = snapshot(destination);
    const origin = `ftp://127.0.0.1:${await slowWayTo((await gridFtpServer()).port, { rttMs: 20 })}`;
    const flags = ['--budget', '8s', '--max-streams', '2', '--home', home, '--json'];
    const { stdout } = await xfertune(['calibrate', `${source}/`, origin + destination, ...flags]);
    expect(JSON.parse(stdout).added).toBeGreaterThan(0);
    expect(snapshot(destination)).toEqual(before);
  });
});
