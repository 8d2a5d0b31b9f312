// The body of POST /jobs. Where the real server would guess at a value of the wrong type, or drop an unknown key in
// silence, the double answers 400: a client that relies on either is wrong.
import { z } from 'zod';
import { HttpError, type User } from './model.js';
import { claimsOf, ISSUER } from './tokens.js';

const MOST_METADATA = 1024;
const MOST_URL_LENGTH = 1100;

const url = z
  .string()
  .trim()
  .max(MOST_URL_LENGTH)
  .regex(/^(?!file:)[a-z][a-z0-9+.-]*:\/\/[^/\s]+\/./i, 'a URL needs a scheme other than file, a host and a path');
const metadata = z.unknown().refine((value) => JSON.stringify(value ?? null).length <= MOST_METADATA, 'too long');
const flag = z.boolean().nullish();
const count = z.int().min(0).nullish();
const tokens = z.array(z.string()).optional();

const fileSchema = z.strictObject({
  sources: z.array(url).min(1),
  destinations: z.array(url).length(1),
  filesize: count,
  checksum: z.string().nullish(),
  metadata: metadata.optional(),
  staging_metadata: metadata.optional(),
  archive_metadata: metadata.optional(),
  activity: z.string().nullish(),
  selection_strategy: z.string().nullish(),
  scitag: z.int().min(65).max(65535).nullish(),
  source_tokens: tokens,
  destination_tokens: tokens,
});

const paramsSchema = z.strictObject({
  nostreams: count,
  buffer_size: count,
  timeout: count,
  overwrite: flag,
  overwrite_on_retry: flag,
  overwrite_hop: flag,
  overwrite_when_only_on_disk: flag,
  verify_checksum: z.union([z.boolean(), z.enum(['source', 'target', 'both', 'none'])]).nullish(),
  retry: z.int().nullish(),
  retry_delay: count,
  priority: z.int().nullish(),
  reuse: flag,
  multihop: flag,
  job_metadata: metadata.optional(),
  max_time_in_queue: z.union([z.int().min(0), z.string().regex(/^\d+[smhd]?$/)]).nullish(),
  id_generator: z.enum(['standard', 'deterministic']).nullish(),
  sid: z.string().nullish(),
  strict_copy: flag,
  disable_cleanup: flag,
  ipv4: flag,
  ipv6: flag,
  s3alternate: flag,
  bring_online: z.int().nullish(),
  copy_pin_lifetime: z.int().nullish(),
  archive_timeout: z.int().nullish(),
});

const schema = z.strictObject({ files: z.array(fileSchema).min(1), params: paramsSchema.default({}) });

export type Submission = z.infer<typeof schema>;

export function checkSubmission(body: unknown, user: User): Submission {
  if (body && typeof body === 'object' && 'delete' in body) throw new HttpError(405, 'Deletion jobs are not accepted');
  const { data, error } = schema.safeParse(body);
  if (!data) throw new HttpError(400, `Invalid request: ${z.prettifyError(error)}`);
  const objection = conflictIn(data) ?? (user.token ? objectionToTokens(data, user.token) : null);
  if (objection) throw new HttpError(400, objection);
  return data;
}

/** A storage element: the scheme and host, without the port. */
export const storageOf = (location: string): string =>
  location.replace(/^(.*?:\/\/)(?:[^/]*@)?([^/]*?)(:\d+)?\/.*/s, '$1$2');

function conflictIn({ files, params }: Submission): string | null {
  const links = new Set(files.map(({ sources, destinations }) => [...sources, ...destinations].map(storageOf).join()));
  const hasReplicas = files.some(({ sources }) => sources.length > 1);
  if (params.overwrite && (params.overwrite_on_retry || params.overwrite_hop || params.overwrite_when_only_on_disk)) {
    return 'Incompatible overwrite flags';
  }
  if (params.id_generator === 'deterministic' && !params.sid) return 'A deterministic job id needs a sid';
  if (hasReplicas && (files.length > 1 || params.reuse || params.multihop)) {
    return 'A job with replicas holds one file, and takes neither reuse nor multihop';
  }
  if (params.reuse && (links.size > 1 || params.multihop))
    return 'A reuse job needs one source and one destination storage';
  return null;
}

function objectionToTokens({ files, params }: Submission, bearer: string): string | null {
  if ([params.bring_online, params.copy_pin_lifetime, params.archive_timeout].some((seconds) => (seconds ?? 0) > 0)) {
    return 'Tape operations are not supported with tokens';
  }
  const given = files.flatMap((file) => [...(file.source_tokens ?? []), ...(file.destination_tokens ?? [])]);
  const oneEach = files.every(
    (file) => file.source_tokens?.length === file.sources.length && file.destination_tokens?.length === 1,
  );
  if (given.length > 0 && !oneEach) return 'Expected one token for each source and each destination';
  for (const claims of (given.length > 0 ? given : [bearer]).map(claimsOf)) {
    const absent = ['iss', 'nbf', 'exp', 'scope', 'aud'].find((claim) => claims?.[claim] === undefined);
    if (absent) return `A transfer token lacks the claim ${absent}`;
    if (claims?.iss !== ISSUER) return 'A transfer token has an unknown issuer';
  }
  return null;
}
