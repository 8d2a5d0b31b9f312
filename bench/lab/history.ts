import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MAIN, succeed } from '../support/command.js';
import type { Dataset } from './datasets.js';
import { destinationUrl, emptyFolder, type LinkName, type Protocol, ROOT, sourceUrl, startOn } from './lab.js';

const SWEEP = fileURLToPath(new URL('sweep.csv', import.meta.url));
const CALIBRATION_BUDGET = '60s';

/**
 * Learns a link: from the stored sweep where there is one, else by `calibrate`. The result gives a fresh copy of that
 * home each time, so that no run learns from another.
 */
export async function learn(link: LinkName, protocol: Protocol, dataset: Dataset): Promise<() => string> {
  const home = emptyFolder(join(ROOT, 'learnt'));
  if (link === 'near') {
    await succeed(['ingest', SWEEP, '--home', home]);
  } else {
    const ends = [sourceUrl(protocol, dataset.folder), destinationUrl(protocol, join(ROOT, 'dst'))];
    const command = [process.execPath, MAIN, 'calibrate', ...ends, '--budget', CALIBRATION_BUDGET, '--home', home];
    const { exitCode, stderr } = await startOn(protocol, command);
    if (exitCode !== 0) throw new Error(`calibrate failed: ${stderr}`);
  }
  await succeed(['analyze', '--home', home]);
  writeFileSync(join(home, 'history.csv'), `${await succeed(['export', '--home', home])}\n`);
  return () => {
    const fresh = emptyFolder(join(ROOT, 'home'));
    cpSync(home, fresh, { recursive: true });
    return fresh;
  };
}
