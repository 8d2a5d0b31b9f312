import type { Tool } from '../tool.js';

const SCHEMES =
  'gsiftp ftp https http davs dav root roots xroot xroots srm s3 s3s gcloud gclouds swift swifts cs3 cs3s mock';
/** FTS itself counts a file as small, and so fit for a shared session, up to this size. */
const SMALL_FILE_BYTES = 100 * 2 ** 20;

export const ftsTool: Tool = {
  name: 'fts',
  sources: SCHEMES.split(' '),
  destinations: SCHEMES.split(' '),
  // Reuse moves a job's files one at a time, so it is advised only where they are known to be small.
  knobs: ({ fileBytes = Infinity }) => (fileBytes <= SMALL_FILE_BYTES ? ['cc', 'p', 'pp'] : ['cc', 'p']),
  // Those of fts-rest-transfer-submit, which has none for cc.
  flags: ({ p, pp }) => ['--nostreams', String(p), ...(pp > 0 ? ['--reuse'] : [])],
  load: async () => (await import('./driver.js')).createFtsDriver,
};
