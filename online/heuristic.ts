import type { Setting } from '../logs/record.js';
import type { Link } from '../offline/knowledge.js';
import { clamp } from '../offline/statistics.js';
import { type Limits, withinLimits } from './limits.js';

/** An ordinary wide-area link, with about the window that Linux grows to by itself. */
const ASSUMED = { bandwidthMbps: 1000, rttMs: 40, bufferBytes: 4 * 2 ** 20 };
/** What one file and one stream usually manage on a fast link, where disks and cores are the limit. */
const MBPS_PER_FILE = 600;
const MBPS_PER_STREAM = 300;
/** A smaller share of a file is sent before its stream has left slow start. */
export const MIN_BYTES_PER_STREAM = 2 ** 20;

/**
 * A setting from the bandwidth-delay product (BDP) alone: enough files in flight and enough windows to cover it, and
 * enough queued requests to hide the round trip between files. Powers of two, so that logged settings repeat.
 */
export function heuristicSetting(link: Link, fileBytes: number | null, limits: Limits): Setting {
  const bandwidthMbps = link.bandwidthMbps ?? ASSUMED.bandwidthMbps;
  const bdpBytes = ((bandwidthMbps * 1e6) / 8) * ((link.rttMs ?? ASSUMED.rttMs) / 1000);
  const filesPerBdp = fileBytes === null ? 1 : bdpBytes / fileBytes;

  // Without pipelining, only more files hide the round trips of a link that is known to be long.
  const mostCc = limits.pinned.pp === 0 && link.rttMs !== null ? 64 : 32;
  const wantedCc = powerOfTwo(clamp(Math.max(filesPerBdp, bandwidthMbps / MBPS_PER_FILE), 8, mostCc));
  const { cc } = withinLimits({ cc: wantedCc, p: 1, pp: 0 }, limits);
  const windows = (2 * bdpBytes) / (link.bufferBytes ?? ASSUMED.bufferBytes);
  const streams = clamp(Math.max(windows, bandwidthMbps / MBPS_PER_STREAM), 8, 64);
  const usefulP = Math.min(16, (fileBytes ?? Number.POSITIVE_INFINITY) / MIN_BYTES_PER_STREAM);
  const p = powerOfTwo(clamp(streams / cc, 1, usefulP));
  const pp = filesPerBdp < 1 / 16 ? 0 : powerOfTwo(clamp(filesPerBdp, 1, 16));
  return withinLimits({ cc, p, pp }, limits);
}

const powerOfTwo = (value: number): number => 2 ** Math.round(Math.log2(value));
