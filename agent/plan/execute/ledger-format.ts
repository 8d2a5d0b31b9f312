import { z } from 'zod';
import { damaged } from '../../../logs/store/errors.js';
import { refuseNewerVersion } from '../../../logs/store/version.js';
import { type Ends, linkKey } from '../../../online/network/network.js';
import { readSoundLines } from '../../copy/journal/read-lines.js';
import { isPlainName } from '../../copy/plan/walk.js';
import type { Footprint } from './parcel.js';

export const LEDGER_FORMAT = 'xfertune-plan-ledger';
export const LEDGER_VERSION = 1;

const hex = z.string().regex(/^[0-9a-f]+$/);
const version = z.string().nullable();
const link = z.object({ from: z.string(), to: z.string() });
// What a ledger names gets deleted, so not even a damaged one may name a file of the user's.
const part = z
  .string()
  .regex(/(^|\/)\.xfertune-[0-9a-f]+-[0-9a-f]+\.part$/)
  .refine((path) => path.split('/').every(isPlainName));
const arrival = z.object({ version, origin: link.extend({ version }), checked: z.boolean() });

/** The first line. The token keeps this ledger's staging folders apart from those of any other. */
const header = z.object({ format: z.literal(LEDGER_FORMAT), version: z.number().min(1), token: hex });

/** Every later line. A file is known by a hash of its name and size, and a site by its name. */
const line = z.union([
  z.tuple([z.literal('used'), link]),
  // Where a relay's staging folder was made, as it is shown to people. It is never opened.
  z.tuple([z.literal('staged'), link, z.string()]),
  z.tuple([z.literal('begun'), link, hex, part]),
  z.tuple([z.literal('whole'), link, hex, arrival]),
  z.tuple([z.literal('cleared'), link, hex]),
]);

export type Header = z.infer<typeof header>;
export type Line = z.infer<typeof line>;

export interface Contents {
  token: string;
  /** The links that a copy has run on, by link key. */
  used: Map<string, Ends>;
  /** The relays that files were sent to, by the staging folder as it was then shown. */
  staged: Map<string, string>;
  /** By file key, then by link key. */
  footprints: Map<string, Map<string, Footprint>>;
  /** The length of the file without a last line that was cut short. */
  soundBytes: number;
}

export const emptyContents = (token: string): Contents => ({
  token,
  used: new Map(),
  staged: new Map(),
  footprints: new Map(),
  soundBytes: 0,
});

/** Null when there is no ledger, or it never got past its first line. */
export async function readLedger(path: string): Promise<Contents | null> {
  let contents: Contents | undefined;
  const take = (value: { version?: unknown }): void => {
    if (contents) apply(line.parse(value), contents);
    else refuseNewerVersion(path, value.version, LEDGER_VERSION);
    contents ??= emptyContents(header.parse(value).token);
  };
  const soundBytes = await readSoundLines(path, take, (lineNumber) =>
    damaged(path, `line ${lineNumber} cannot be read`, 'Delete it to start this plan afresh'),
  );
  return contents ? { ...contents, soundBytes } : null;
}

function apply([event, link, key, detail]: Line, { used, staged, footprints }: Contents): void {
  if (event === 'used') return void used.set(linkKey(link), link);
  if (event === 'staged') return void staged.set(key, link.to);
  const ofFile = footprints.get(key) ?? new Map<string, Footprint>();
  footprints.set(key, ofFile);
  if (event === 'cleared') ofFile.delete(linkKey(link));
  else ofFile.set(linkKey(link), event === 'begun' ? { link, part: detail } : { link, whole: detail });
}
