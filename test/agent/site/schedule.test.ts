import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cronLine } from '../../../agent/site/schedule/cron.js';
import { systemdUnits } from '../../../agent/site/schedule/units.js';
import { xfertune } from '../../../bench/support/command.js';
import { describeWith } from '../../support/requirements.js';
import { scratchFolder } from '../../support/scratch.js';
import { HEADER, sweepRows } from './site.js';

const AWKWARD = `a b %h 100% "q" 'r' $HOME \${USER} \`id\` \\ \\% ; # é`;

/** A site in an awkward folder, where the only crontab and systemctl on the PATH are stand-ins. */
function setUp() {
  const root = scratchFolder();
  const [bin, folder] = ['bin', AWKWARD].map((name) => join(root, name));
  for (const each of [bin, folder]) mkdirSync(each);
  const standIn = (name, script) =>
    writeFileSync(join(bin, name), `#!/bin/sh\nPATH=/usr/bin:/bin\ncd "${root}"\n${script}\n`, { mode: 0o755 });
  standIn('systemctl', 'echo "$*" >> calls');
  standIn(
    'crontab',
    '[ "$1" = - ] && exec cat > table\n[ -e table ] && exec cat table\necho "no crontab for ann" >&2; exit 1',
  );
  const config = join(folder, 'site.yaml');
  writeFileSync(config, 'version: 1\nhome: home\nsources: [log.csv]\nschedule: { at: "4:05" }');
  writeFileSync(join(folder, 'log.csv'), HEADER + sweepRows(1));
  const env = { PATH: bin, XDG_CONFIG_HOME: root, XFERTUNE_HOME: '' };
  const run = (...args) => xfertune(['--config', config, 'schedule', ...args], env);
  return { root, folder, config, run, standIn, read: (name) => readFileSync(join(root, name), 'latin1') };
}

/** The command as cron hands it to the shell. Debian's also makes one backslash of two. */
const afterCron = (line, escaped = /\\(%)|%.*/g) => line.replace(/^(\S+ ){5}/, '').replace(escaped, '$1');

describeWith(['systemd-analyze'], 'units', () => {
  function verify(folder, flags = [], env = {}) {
    const files = readdirSync(folder).map((name) => join(folder, name));
    const options = { env: { XDG_RUNTIME_DIR: scratchFolder(), ...env }, reject: false, all: true };
    return execa('systemd-analyze', ['verify', ...flags, ...files], options);
  }

  it.each([
    ['a user', [], ['--user']],
    ['the system', ['--system', '--run-as', 'daemon'], []],
  ])('for %s pass systemd-analyze, which reads the paths back', async (_, flags, scope) => {
    const { root, run, config } = setUp();
    const folder = join(root, 'units');
    await run('--serve', '--dir', folder, ...flags);
    expect(readdirSync(folder)).toHaveLength(3);
    expect(existsSync(join(root, 'calls'))).toBe(false);
    expect(await verify(folder, scope)).toMatchObject({ exitCode: 0, all: '' });
    const { stdout } = await verify(folder, scope, { SYSTEMD_LOG_LEVEL: 'debug' });
    // The dump quotes as a shell does. Only at the start of the job does $$ become $.
    const words = [...stdout.matchAll(/Command Line: .* --config "(.*)" (nightly|serve)$/gm)];
    expect(new Set(words.map(([, , command]) => command))).toEqual(new Set(['nightly', 'serve']));
    for (const [, word] of words) expect(word.replace(/\\(.)/g, '$1')).toBe(config.replace(/\$/g, '$$$$'));
    expect(stdout).toContain('04:05:00');
  });

  it.each(['my node 100%', AWKWARD])('can start a Node that is in %j', async (name) => {
    const [node, folder] = [join(scratchFolder(), name), scratchFolder()];
    symlinkSync(process.execPath, node);
    for (const unit of systemdUnits({ command: [node], at: '02:30' }))
      writeFileSync(join(folder, unit.name), unit.text);
    expect(await verify(folder)).toMatchObject({ exitCode: 0, all: '' });
  });
});

it('only prints by default, and installs a timer once', async () => {
  const { root, run, read } = setUp();
  expect((await run('--at', '23:59')).stdout).toContain('OnCalendar=*-*-* 23:59:00');
  expect(existsSync(join(root, 'systemd'))).toBe(false);
  expect((await run('--install')).stdout).toContain('Wrote');
  expect(read('calls')).toBe('--user daemon-reload\n--user enable --now xfertune-nightly.timer\n');
  expect((await run('--install')).stdout).toContain('Up to date');

  const timer = 'systemd/user/xfertune-nightly.timer';
  writeFileSync(join(root, timer), 'my own');
  expect(await run('--install')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('not written by') });
  expect(read(timer)).toBe('my own');
});

it('fails if the timer cannot be started', async () => {
  const { run, standIn } = setUp();
  standIn('systemctl', 'echo "Failed to connect to bus" >&2; exit 1');
  expect(await run('--install')).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('connect to bus') });
});

it.each([
  [['--at', '24:00']],
  [['--run-as', 'ann']],
  [['--system', '--run-as', 'a\nb']],
  [['--cron', '--serve']],
  [['--home', '/a\nb']],
])('refuses %j', async (flags) => expect(await setUp().run(...flags)).toMatchObject({ exitCode: 2, stdout: '' }));

describe('a cron line', () => {
  it('goes in once, and leaves every byte of the other lines', async () => {
    const { root, run, read } = setUp();
    await run('--cron', '--install');
    const line = read('table');
    expect(line).toMatch(/^5 4 \* \* \* [^\n]*\n$/);
    const [above, below] = ['# caf\xe9\n\nMAILTO=ann\n', '0 1 * * * xfertune nightly # mine\n'];
    writeFileSync(join(root, 'table'), above + line + below, 'latin1');
    expect((await run('--cron', '--install')).stdout).toContain('Up to date');
    await run('--cron', '--install', '--at', '06:00');
    expect(read('table')).toBe(above + line.replace('5 4', '0 6') + below);
  });

  it('is not installed over a table that cannot be read', async () => {
    const { root, run, standIn } = setUp();
    standIn('crontab', '[ "$1" = - ] && exec cat > table\necho "Permission denied" >&2; exit 1');
    expect(await run('--cron', '--install')).toMatchObject({ exitCode: 1 });
    expect(existsSync(join(root, 'table'))).toBe(false);
  });

  it('runs the job silently, with no environment', async () => {
    const { run, folder } = setUp();
    const command = afterCron((await run('--cron')).stdout);
    expect(await execa('/bin/sh', ['-c', command], { extendEnv: false, env: {}, all: true })).toMatchObject({
      all: '',
    });
    expect(JSON.parse(readFileSync(join(folder, 'home', 'knowledge.json'), 'utf8')).records).toBe(12);
  });

  it('keeps any word as text', async () => {
    const words = fc.sample(fc.string({ unit: fc.constantFrom(...`a %'"\\$\`#;*~`) }), { seed: 1, numRuns: 300 });
    const line = cronLine(['printf', '%s\\n', ...words], '02:30').replace(' >/dev/null', '');
    for (const command of [afterCron(line), afterCron(line, /\\([%\\])|%.*/g)]) {
      expect((await execa('/bin/sh', ['-c', command])).stdout.split('\n')).toEqual([...words, 'nightly']);
    }
  });
});
