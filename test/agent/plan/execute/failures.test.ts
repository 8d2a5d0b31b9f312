import { readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { xfertune } from '../../../../bench/support/command.js';
import { filesOf, snapshot, writeTree } from '../../../../bench/support/dataset.js';
import { journalText, MiB, stagingFiles, until } from '../../../support/copying.js';
import { filesOn, grid } from './sites.js';

/** A server that sends the start of what it is asked for, until it is killed and drops every connection. */
function mortal() {
  const sockets = [];
  let isDead = false;
  return {
    intercept: ({ socket }, _, answer) =>
      isDead ? socket.destroy() : sockets.push(socket) && answer({ stallAfter: 100_000 }),
    kill() {
      isDead = true;
      for (const socket of sockets) socket.destroy();
    },
  };
}

describe('when a plan meets trouble', () => {
  it('fetches the files of a source that dies from another, from their first byte', async () => {
    const tree = filesOf(4, 5 * MiB);
    const { run, serve, at, expectDelivered } = grid({ AD: 100, BD: 100 }, tree, ['A', 'B']);
    // Any byte that is kept from A will show.
    writeTree(at('A'), tree, 'other');
    const { intercept, kill } = mortal();
    const death = until(() => stagingFiles(at('D')).some((part) => statSync(part).size > 0)).then(kill);
    await serve('A', { intercept });
    await serve('B', { intercept: (_, __, answer) => death.then(() => answer()) });
    const result = await run({ retries: 20 });
    expect(filesOn(result)).toEqual({ AD: 0, BD: 4 });
    expect(result.replans[0]).toMatchObject({ reason: expect.stringContaining('A → D') });
    expectDelivered();
  });

  it('takes work away from a link that proves slow', async () => {
    const { run, serve, expectDelivered } = grid({ AD: 1e5, BD: 1e3 }, filesOf(60, 200_000), ['A', 'B']);
    await serve('A', { mbps: 2 });
    const result = await run({ maxStreams: 2 });
    expect(result.replans[0].reason).toMatch(/A → D runs at [\d.]+ Mbps, not 100000 Mbps/);
    expect(filesOn(result).BD).toBeGreaterThan(30);
    expectDelivered();
  });

  it('names the link at fault, and keeps its password out of messages and stores', async () => {
    const { command, serve, sites, home } = grid({ AD: 100 }, { f: 300_000 });
    await serve('A', { cutAfter: 1000 });
    sites.A.url = `${sites.A.url.replace('//', '//me:hunter22@')}?token=hunter22`;
    const { exitCode, stdout, stderr } = await xfertune([...command(), '--json', '--retries', '0']);
    expect([exitCode, JSON.parse(stdout).failed]).toEqual([
      1,
      [{ path: 'f', error: expect.stringMatching(/^A → D: /) }],
    ]);
    const stored = Object.entries(snapshot(home)).flatMap(([name, kind]) =>
      kind === 'folder' ? [] : readFileSync(`${home}/${name}`),
    );
    expect([stdout, stderr, ...stored].join()).not.toContain('hunter22');
  });

  it.each([
    ['SIGKILL', undefined],
    ['SIGINT', 130],
  ])('resumes within a file after %s, and then cleans the relay', async (signal, status) => {
    const { command, serve, at, home, expectDelivered } = grid({ AR: 100, RD: 100 }, { large: 12 * MiB });
    let isFirstRun = true;
    const intercept = ({ headers }, _, answer) =>
      answer(isFirstRun && !/^bytes=0-/.test(headers.range) ? { stallAfter: 0 } : {});
    await serve('A', { intercept });
    const args = [...command(), '--json', '--max-streams', '1'];
    const running = xfertune(args);
    await until(() => journalText(home).includes('"stored"'));
    running.kill(signal);
    expect((await running).exitCode).toBe(status);
    expect(readdirSync(at('D'))).toEqual([]);

    isFirstRun = false;
    const { exitCode, stdout } = await xfertune(args);
    expect(exitCode).toBe(0);
    expect(JSON.parse(stdout).links[0].bytes).toBeLessThan(12 * MiB);
    expectDelivered();
    expect(readdirSync(at('R'))).toEqual([]);
  });
});
