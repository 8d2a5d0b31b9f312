import { gridFtpServer, slowWayTo } from '../../support/copying.js';
import { FTS_DOUBLE, ftsDouble } from '../../support/fts-double.js';
import { describeWith } from '../../support/requirements.js';
import { logIn } from '../drivers/fts/harness.js';
import { conforms } from './suite.js';

async function reach({ source, destination }, slow) {
  const [fts, { port }] = await Promise.all([ftsDouble(), gridFtpServer()]);
  logIn(fts);
  const origin = `ftp://127.0.0.1:${slow ? await slowWayTo(port, { rttMs: 20 }) : port}`;
  const needs = { options: { ftsEndpoint: fts.url }, flags: ['--fts-endpoint', fts.url] };
  return { from: `${origin}${source}/`, to: `${origin}${destination}/`, needs };
}

describeWith(FTS_DOUBLE, 'fts, against the test double', () => {
  conforms('fts', reach, {
    isService: true,
    asciiOnly: true,
    keepsNoModes: true,
    wholeFilesOnly: true,
    filesToInterrupt: 12,
  });
});
