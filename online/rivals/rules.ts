import type { Setting } from '../../logs/record.js';
import type { Link } from '../../offline/knowledge.js';
import type { Evidence } from '../evidence.js';
import { withinLimits } from '../limits.js';
import type { TransferQuery } from '../query.js';
import { fixedSetting } from '../tuners/fixed.js';
import type { TunerFactory } from '../tuners/policy.js';

const MB = 1e6;
const ASSUMED = { bandwidthMbps: 1000, rttMs: 40, bufferBytes: 4 * 2 ** 20 };

export const toolDefault = rule("The tool's default.", ({ tool }) => ({ cc: tool === 'rclone' ? 4 : 1, p: 1, pp: 0 }));

/** The table often quoted for Globus Online. */
export const staticBySize = rule('The fixed setting for this size of file.', ({ files = 0 }, { fileBytes }) => {
  if (fileBytes !== null && fileBytes < 50 * MB && files > 100) return { cc: 2, p: 2, pp: 20 };
  return fileBytes !== null && fileBytes > 250 * MB ? { cc: 2, p: 8, pp: 5 } : { cc: 2, p: 4, pp: 10 };
});

export const everythingAtMaximum = rule('The largest setting allowed.', (_, { limits }) => ({
  cc: limits.maxCc,
  p: limits.maxP,
  pp: limits.maxPp,
}));

/** `maxCc` is the cap that Single Chunk asks its user for. Its paper uses 10. */
export const singleChunk = ({ maxCc = 32 } = {}): TunerFactory =>
  rule('The Single Chunk formula.', (_, evidence) => singleChunkSetting(evidence, maxCc));

export function singleChunkSetting({ link, fileBytes, limits }: Evidence, maxCc: number): Setting {
  const { bdpBytes, bufferBytes } = linkFacts(link);
  const size = fileBytes ?? bdpBytes;
  const filesPerBdp = Math.round(bdpBytes / size);
  const p = Math.min(Math.ceil(bdpBytes / bufferBytes), Math.ceil(size / bufferBytes));
  return withinLimits({ cc: Math.min(Math.max(filesPerBdp, 2), maxCc), p, pp: Math.min(filesPerBdp, 100) }, limits);
}

/** A link's facts, with those of an ordinary wide-area link where they are not known. */
export function linkFacts(link: Link) {
  const bandwidthMbps = link.bandwidthMbps || ASSUMED.bandwidthMbps;
  const rttMs = link.rttMs || ASSUMED.rttMs;
  const bufferBytes = link.bufferBytes || ASSUMED.bufferBytes;
  return { bandwidthMbps, rttMs, bufferBytes, bdpBytes: ((bandwidthMbps * 1e6) / 8) * (rttMs / 1000) };
}

function rule(reason: string, choose: (query: TransferQuery, evidence: Evidence) => Setting): TunerFactory {
  return (query, evidence) => fixedSetting(withinLimits(choose(query, evidence), evidence.limits), reason);
}
