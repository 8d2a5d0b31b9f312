// `copy --tool fts` against the FTS3 optimizer's rule, through the test double on the WAN lab. It needs root and a build.
//   npx tsx bench/fts/main.ts [SECONDS at the link's rate for each dataset]
import { fileURLToPath } from 'node:url';
import { onLink, startOn } from '../lab/lab.js';

const CONTEST = fileURLToPath(new URL('contest.ts', import.meta.url));

// The double has to reach the lab's servers, so the contest runs on the source host.
await onLink('near', async () => {
  const contest = startOn('gridftp', [process.execPath, '--import', 'tsx', CONTEST, ...process.argv.slice(2)]);
  contest.stdout.pipe(process.stdout);
  contest.stderr.pipe(process.stderr);
  process.exitCode = (await contest).exitCode ?? 1;
});
