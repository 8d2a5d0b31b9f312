// A segment is first the file NUMBER-CHECKSUM.parquet, which is also its name for good. Each time that retention thins
// it, NUMBER-CHECKSUM.EDITION-CHECKSUM.parquet takes over. Cursors, bookmarks and footers know only the name.
import { join } from 'node:path';
import { layoutOf, namesIn } from './layout.js';

export interface SegmentFile {
  name: string;
  /** 0 until it is thinned. */
  edition: number;
  path: string;
}

/** The latest edition of each segment, oldest segment first, and the files that those have replaced. */
export async function segmentFiles(home: string): Promise<{ current: SegmentFile[]; replaced: SegmentFile[] }> {
  const folder = layoutOf(home).segments;
  const files = (await namesIn(folder, '.parquet')).map((file): SegmentFile => {
    const [, stem, edition = 0] = /^(.+)\.(\d+)-\w+\.parquet$/.exec(file) ?? [];
    return { name: stem ? `${stem}.parquet` : file, edition: Number(edition), path: join(folder, file) };
  });
  const latest = new Map<string, SegmentFile>();
  for (const file of files) if (file.edition >= (latest.get(file.name)?.edition ?? 0)) latest.set(file.name, file);
  return { current: [...latest.values()], replaced: files.filter((file) => latest.get(file.name) !== file) };
}

export const listSegments = async (home: string): Promise<string[]> =>
  (await segmentFiles(home)).current.map(({ name }) => name);

/** What the file of a segment's next edition is called, but for its checksum. */
export const nextEditionOf = ({ name, edition }: SegmentFile): string => name.replace(/parquet$/, String(edition + 1));
