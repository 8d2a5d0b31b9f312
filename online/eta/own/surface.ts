import type { Request } from '../../../logs/rules/rule.js';
import type { Knowledge } from '../../../offline/knowledge.js';
import { doubtOf } from '../../evidence/predict.js';
import { consult } from '../../evidence.js';

/** What the surface says of a rule. The spread and the doubt are standard deviations of log time. */
export interface SurfaceTime {
  seconds: number;
  /** Among the transfers of the history. */
  spread: number;
  /** Of the surface itself, at that setting and file size. */
  doubt: number;
  supported: boolean;
}

export type Surface = (request: Request) => SurfaceTime | null;

/** The overall surface of a rule's path, or of one with a like link. It has nothing for a rule with no setting. */
export const surfaceOf =
  (knowledge: Knowledge): Surface =>
  ({ source, destination, tool, files, bytes, cc, p, pp, rttMs, bandwidthMbps, bufferBytes }) => {
    if (cc === null || p === null || knowledge.histories.length === 0) return null;
    const { history } = consult(knowledge, {
      source,
      destination,
      tool: tool ?? undefined,
      files: files ?? undefined,
      bytes,
      rttMs: rttMs ?? undefined,
      bandwidthMbps: bandwidthMbps ?? undefined,
      bufferBytes: bufferBytes ?? undefined,
    });
    if (!history) return null;
    const prediction = history.overall.predict({ cc, p, pp: pp ?? 0 });
    const { mbps, spread, supported } = prediction;
    return { seconds: (bytes * 8) / 1e6 / mbps, spread, doubt: doubtOf(prediction), supported };
  };
