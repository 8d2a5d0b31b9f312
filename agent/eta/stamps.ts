// A stamp changes whenever its files do. They are read synchronously, as a round of the thread pool for each file
// would take longer than the prediction.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { layoutOf } from '../../logs/store/layout.js';
import { knowledgePath } from '../../offline/knowledge-file.js';
import { savedPath } from './saved.js';

/** Of the records. It is empty if there are none. */
export function stampOfStore(home: string): string {
  const { segments, batchLogs } = layoutOf(home);
  // A segment has its checksum in its name.
  const logs = namesIn(batchLogs).map((name) => `${name} ${stampOfFile(join(batchLogs, name))}`);
  return [...namesIn(segments), ...logs].join('\n');
}

/** Of all else that an answer rests on. */
export const stampOfLearnt = (home: string): string =>
  [knowledgePath(home), savedPath(home, 'picks'), savedPath(home, 'networks')]
    .concat(join(home, 'aliases.json'), join(home, 'site-aliases.json'))
    .map(stampOfFile)
    .join('\n');

// Whoever reads the files explains what is wrong with them.
function stampOfFile(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : '';
  } catch {
    return 'unreadable';
  }
}

function namesIn(folder: string): string[] {
  try {
    return stampOfFile(folder) ? readdirSync(folder) : [];
  } catch {
    return ['unreadable'];
  }
}
