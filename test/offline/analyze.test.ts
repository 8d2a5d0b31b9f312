import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ingest } from '../../logs/ingest.js';
import { analyze } from '../../offline/analyze.js';
import { loadKnowledge } from '../../offline/knowledge-file.js';
import { recommend } from '../../online/recommend.js';
import { scratchFolder } from '../support/scratch.js';
import { LAB_SWEEP, queryFor } from './histories.js';

it('finds nothing in a home that does not exist', async () => {
  expect(await analyze({ home: join(scratchFolder(), 'new') })).toMatchObject({ records: 0, clusters: 0 });
});

it('learns from the stored records and saves what recommend needs', async () => {
  const home = scratchFolder();
  await ingest([LAB_SWEEP], { home });
  expect(await analyze({ home })).toMatchObject({ records: 306, clusters: 3, unusedRecords: 0 });
  const query = queryFor(32_768, { source: 'src.test', destination: 'dst.test' });
  expect(recommend(await loadKnowledge(home), query)).toMatchObject({ cc: 32, p: 1, pp: 8, basis: 'history' });
});
