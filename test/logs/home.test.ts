import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { resolveHome } from '../../logs/home.js';

afterEach(() => vi.unstubAllEnvs());

it('prefers the option, then $XFERTUNE_HOME, then the XDG data directory', () => {
  vi.stubEnv('XFERTUNE_HOME', '/from/variable');
  vi.stubEnv('XDG_DATA_HOME', '/data');
  expect(resolveHome('here')).toBe(resolve('here'));
  expect(resolveHome()).toBe('/from/variable');
  vi.stubEnv('XFERTUNE_HOME', '');
  expect(resolveHome()).toBe('/data/xfertune');
  vi.stubEnv('XDG_DATA_HOME', 'relative');
  expect(resolveHome()).toBe(join(homedir(), '.local/share/xfertune'));
});
