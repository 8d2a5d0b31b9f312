import { readFileSync } from 'node:fs';
import { resolveHome } from '../../logs/home.js';
import { InputError } from '../../logs/input-error.js';
import { checkNumbers } from '../check-numbers.js';
import type { CopyControls } from './types.js';

const RESERVED_DESCRIPTORS = 48;
// At worst a stream has a file to itself, with two control connections and a data connection.
const DESCRIPTORS_PER_STREAM = 4;

/** What must hold at every moment, over all batches and size classes. */
export interface Caps {
  cc: number;
  p: number;
  streams: number;
}

/** A copy's controls, checked and with the defaults filled in. */
export interface Settings extends CopyControls {
  home: string;
  toolFlags: readonly string[];
  retries: number;
  stallSeconds: number;
  caps: Caps;
  /** A second home for the records and the trace, from which they go to a site's server. */
  outbox?: string;
}

export function resolveSettings(controls: CopyControls): Settings {
  const { maxMbps } = controls;
  checkNumbers({ ...controls, maxMbps: typeof maxMbps === 'function' ? undefined : maxMbps });
  const { cc, p, maxCc = Infinity, maxP = Infinity, maxStreams = Infinity, verify = 'size' } = controls;
  if (verify !== 'size' && verify !== 'checksum') {
    throw new InputError(`--verify: expected size or checksum, but got "${verify}"`);
  }
  if (cc && cc > maxCc) throw new InputError(`--cc ${cc} is above --max-cc ${maxCc}`);
  if (p && p > maxP) throw new InputError(`--p ${p} is above --max-p ${maxP}`);
  if ((cc ?? 1) * (p ?? 1) > maxStreams) {
    throw new InputError(`--cc and --p make ${(cc ?? 1) * (p ?? 1)} streams, above --max-streams ${maxStreams}`);
  }
  const tool = controls.tool ?? (controls.ftsEndpoint === undefined ? undefined : 'fts');
  if (controls.ftsEndpoint !== undefined && tool !== 'fts') {
    throw new InputError(`--fts-endpoint goes with --tool fts, but got --tool ${tool}`);
  }
  if (tool === 'fts' && maxMbps !== undefined) {
    throw new InputError(
      '--max-mbps: FTS3 moves the data itself, and takes no rate for a job. Use --max-cc to limit its files in flight',
    );
  }
  const affordable = Math.max(1, Math.floor((openFileLimit() - RESERVED_DESCRIPTORS) / DESCRIPTORS_PER_STREAM));
  return {
    ...controls,
    tool,
    home: resolveHome(controls.home),
    toolFlags: controls.toolFlags ?? [],
    retries: controls.retries ?? 6,
    stallSeconds: controls.stallSeconds ?? 60,
    caps: { cc: cc ?? maxCc, p: p ?? maxP, streams: Math.min(maxStreams, affordable) },
  };
}

function openFileLimit(): number {
  try {
    return Number(/^Max open files +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity);
  } catch {
    // Slower, but it needs no /proc.
    const report = process.report.getReport() as { userLimits?: { open_files?: { soft: number | string } } };
    return Number(report.userLimits?.open_files?.soft) || Infinity;
  }
}
