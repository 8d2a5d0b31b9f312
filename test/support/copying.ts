import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { writeTree } from '../../bench/support/dataset.js';
import { startGridFtpServer } from '../../bench/support/servers.js';
import { startSlowLink } from '../../bench/support/slow-link.js';
import { scratchFolder } from './scratch.js';

export const GRIDFTP = ['globus-url-copy', 'globus-gridftp-server'];
export const MiB = 2 ** 20;

/** A source folder holding `tree`, an empty destination that a server may write to, and a home. */
export function workspace(tree = {}) {
  const root = scratchFolder();
  const [source, destination] = ['source', 'destination'].map((name) => {
    mkdirSync(join(root, name));
    chmodSync(join(root, name), 0o777);
    return join(root, name);
  });
  writeTree(source, tree);
  const writeList = (pairs) => {
    writeFileSync(join(root, 'list'), pairs.map((pair) => `${pair.map((url) => `"${url}"`).join(' ')}\n`).join(''));
    return join(root, 'list');
  };
  return { root, source, destination, home: join(root, 'home'), writeList };
}

/** A real GridFTP server for the current test. */
export async function gridFtpServer(flags = [], env = {}) {
  const server = await startGridFtpServer(flags, env);
  onTestFinished(server.stop);
  return { ...server, origin: `ftp://127.0.0.1:${server.port}` };
}

/** The port of a delayed way to a server, so that a copy lasts long enough to be interrupted. */
export async function slowWayTo(port, shape) {
  const link = await startSlowLink(port, shape);
  onTestFinished(link.close);
  return link.port;
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 2 });

export const stagingFiles = (folder) =>
  readdirSync(folder)
    .filter((name) => name.startsWith('.xfertune-'))
    .map((name) => join(folder, name));

export function journalFiles(home) {
  const folder = join(home, 'copies');
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith('.jsonl')).map((name) => join(folder, name));
}

export const journalText = (home) =>
  journalFiles(home)
    .map((path) => readFileSync(path, 'utf8'))
    .join('');

export const failedNames = ({ failed }) => failed.map(({ path }) => path.split('/').findLast(Boolean)).sort();

/** The running processes that were started with this text in their environment. */
export function processesMarked(text) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/environ`, 'utf8').includes(text);
    } catch {
      return false;
    }
  });
}
