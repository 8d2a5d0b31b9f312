import type { Piece } from '../../driver.js';

/** What one job is to do. */
export interface Order {
  pieces: readonly Piece[];
  streams: number;
  /** Whether its files go one after another, in one session. */
  reuse: boolean;
}

/** What all jobs of a copy have in common. */
export interface Terms {
  byChecksum: boolean;
  mark: string;
}

/** The server takes only one of these and `overwrite`. */
const OTHER_OVERWRITES = ['overwrite_on_retry', 'overwrite_hop', 'overwrite_when_only_on_disk'];

/** The body of `POST /jobs`. */
export function jobBody({ pieces, streams, reuse }: Order, sid: string, { byChecksum, mark }: Terms): object {
  const { checksum = null, jobOptions = {} } = pieces[0]?.declared ?? {};
  const { job_metadata: metadata, verify_checksum: verify } = jobOptions;
  return {
    files: pieces.map(({ source, target, size, declared }) => ({
      ...declared?.fileOptions,
      sources: [source, ...(declared?.replicas ?? [])],
      destinations: [target],
      filesize: size ?? undefined,
      checksum: declared?.checksum ?? undefined,
    })),
    params: {
      overwrite: !OTHER_OVERWRITES.some((name) => jobOptions[name]),
      ...jobOptions,
      // Always sent, since some other options would pin a job that lacks it to one stream.
      nostreams: streams,
      reuse,
      verify_checksum: byChecksum || (verify ?? checksum !== null),
      job_metadata: { ...(typeof metadata === 'object' ? metadata : { label: metadata }), xfertune: mark },
      id_generator: 'deterministic',
      sid,
    },
  };
}

/** A file with replicas needs a job to itself, and checksums are on or off for a whole job. */
export const canShareJob = (one: Piece, other: Piece): boolean =>
  !one.declared?.replicas.length &&
  !other.declared?.replicas.length &&
  !one.declared?.checksum === !other.declared?.checksum;
