import { readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { xfertune } from '../../../bench/support/command.js';
import { filesOf, snapshot, writeTree } from '../../../bench/support/dataset.js';
import { journalText, MiB, processesMarked, stagingFiles, until, workspace } from '../../support/copying.js';

const HUGE = 40 * MiB;

export function resumes(tool, reach, { isLocal, wholeFilesOnly, isService, filesToInterrupt }) {
  async function setUp(tree) {
    const space = workspace(tree);
    const { from, to, needs } = await reach(space, true);
    const command = ['copy', from, to, '--tool', tool, '--home', space.home, '--json', '--max-streams', '2'];
    const start = () => xfertune([...command, ...(needs?.flags ?? [])], { TEST_MARK: space.root });
    const stopAt = async (event, signal) => {
      const running = start();
      await until(() => journalText(space.home).includes(`"${event}"`));
      running.kill(signal);
      return running;
    };
    const finish = async () => {
      const { exitCode, stdout } = await start();
      expect(JSON.parse(stdout).failed).toEqual([]);
      expect(exitCode).toBe(0);
      expect(snapshot(space.destination)).toEqual(snapshot(space.source));
      return JSON.parse(stdout);
    };
    return { ...space, start, stopAt, finish };
  }

  const count = filesToInterrupt ?? (isLocal ? 1500 : 140);

  it('on Ctrl-C names what is left, leaves no process, and later moves only that', async () => {
    const { root, source, destination, stopAt, finish } = await setUp(filesOf(count, isLocal ? 20_000 : 100_000));
    const { exitCode, stdout } = await stopAt('done', 'SIGINT');
    expect(exitCode).toBe(130);
    expect(processesMarked(root)).toEqual([]);

    const { failed } = JSON.parse(stdout);
    const [wanted, present] = [snapshot(source), snapshot(destination)];
    const notWhole = Object.keys(wanted).filter((name) => present[name] !== wanted[name]);
    expect(failed.map(({ path }) => path.split('/').at(-1))).toEqual(expect.arrayContaining(notWhole));
    expect(notWhole.filter((name) => name in present)).toEqual([]);
    expect((await finish()).files).toBeLessThanOrEqual(failed.length);
  });

  it('after SIGKILL fetches again only what is unfinished, changed or gone', async () => {
    const { root, source, destination, home, stopAt, finish } = await setUp(filesOf(count, isLocal ? 20_000 : 100_000));
    await stopAt('done', 'SIGKILL');
    await until(() => processesMarked(root).length === 0);
    const finished = journalText(home).match(/"done"/g).length;
    const [changed, gone] = readdirSync(destination).filter((name) => name.startsWith('f'));
    writeTree(source, { [changed]: 'new content' });
    if (gone && !isService) rmSync(join(destination, gone));
    expect((await finish()).files).toBeLessThanOrEqual(count - finished + 2);
  });

  if (isLocal) return;
  const itInParts = it.skipIf(wholeFilesOnly);

  itInParts('resumes within a huge file, and does not take its full size for done', async () => {
    const { destination, stopAt, finish } = await setUp({ huge: HUGE });
    writeTree(destination, { huge: 'the old version' });
    await stopAt('stored', 'SIGKILL');
    expect(readFileSync(join(destination, 'huge'), 'utf8')).toBe('the old version');
    truncateSync(stagingFiles(destination)[0], HUGE);
    expect((await finish()).bytes).toBeLessThan(HUGE);
  });

  itInParts('starts a huge file over if its source has changed', async () => {
    const { source, stopAt, finish } = await setUp({ huge: HUGE });
    // GridFTP gives times in whole seconds.
    const writtenAt = Date.now();
    await stopAt('stored', 'SIGKILL');
    await until(() => Date.now() > writtenAt + 1100);
    writeTree(source, { huge: HUGE }, 'second edition');
    expect((await finish()).bytes).toBe(HUGE);
  });

  itInParts('starts a huge file over if its stored parts are gone', async () => {
    const { destination, stopAt, finish } = await setUp({ huge: HUGE });
    await stopAt('stored', 'SIGKILL');
    rmSync(stagingFiles(destination)[0]);
    expect((await finish()).bytes).toBe(HUGE);
  });

  // The lock is the copy loop's own, so one tool will do.
  if (tool !== 'http') return;

  it('turns away a second run while the first is going', async () => {
    const { source, destination, home, start } = await setUp({ huge: HUGE });
    const first = start();
    await until(() => journalText(home).includes('"begun"'));
    first.kill('SIGSTOP');
    const second = await start();
    first.kill('SIGCONT');
    expect(second).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(`already running, as process ${first.pid}`),
    });
    expect((await first).exitCode).toBe(0);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });
}
