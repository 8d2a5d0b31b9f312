import type { Setting } from '../../logs/record.js';
import type { Request, Rule } from '../../logs/rules/rule.js';
import { isOfTool } from '../evidence/same-tool.js';
import { type Evidence, recommendedBy } from '../evidence.js';
import type { TransferQuery } from '../query.js';
import type { Progress } from './model.js';
import type { ModelName } from './names.js';

/** How many of a path's newest rules show what is usual on it. */
const USUAL_RULES = 50;

export interface EtaQuery extends TransferQuery {
  files: number;
  bytes: number;
  /** When the rule is or was made, in milliseconds since the epoch. */
  at: number;
  progress?: Progress;
  /** Instead of the path's best. */
  model?: ModelName;
}

/** Whether the rules of one tool may speak for another. Those that name none may be either of two. */
export function areKin(one: string | null, other: string | null): boolean {
  const [tool, named] = one === null ? [one, other] : [other, one];
  return isOfTool({ tool }, { tool: named ?? undefined });
}

/**
 * The rule that a query describes. An open knob is as `recommend` would set it, or with no surface, as the path last
 * ran. A knob is unknown if most of the newest rules do not show it: nothing could then be said of its effect.
 */
export function requestOf(
  query: EtaQuery,
  { history, link }: Evidence,
  tool: string | null,
  rules: readonly Rule[],
): Request {
  const { source, destination, files, bytes, at, pinned } = query;
  const recommended = history && recommendedBy(history);
  const recent = rules.slice(-USUAL_RULES).map((rule) => rule.request);
  const newest = recent.at(-1);
  const knob = (name: 'cc' | 'p' | 'pp'): number | null => {
    const shown = recent.filter((request) => request[name] !== null);
    if (2 * shown.length < recent.length) return null;
    return pinned?.[name] ?? (recommended ?? shown.at(-1))?.[name] ?? null;
  };
  return {
    source,
    destination,
    tool,
    bandwidthMbps: query.bandwidthMbps ?? newest?.bandwidthMbps ?? link.bandwidthMbps,
    rttMs: query.rttMs ?? newest?.rttMs ?? link.rttMs,
    bufferBytes: query.bufferBytes ?? newest?.bufferBytes ?? link.bufferBytes,
    files,
    bytes,
    cc: knob('cc'),
    p: knob('p'),
    pp: knob('pp'),
    createdAt: at,
  };
}

const SIZE_MARGIN = 1.1;

/** Whether a rule is like a path's newest. The paper's models see no setting, and most no size, so only then do they hold. */
export function isUsual(request: Request, pinned: Partial<Setting>, rules: readonly Rule[]): boolean {
  const recent = rules.slice(-USUAL_RULES).map((rule) => rule.request);
  const hasItsSetting = (other: Request): boolean =>
    (['cc', 'p', 'pp'] as const).every((knob) => pinned[knob] === undefined || other[knob] === request[knob]);
  return (
    recent.some(({ bytes }) => bytes <= request.bytes * SIZE_MARGIN) &&
    recent.some(({ bytes }) => bytes >= request.bytes / SIZE_MARGIN) &&
    2 * recent.filter(hasItsSetting).length > recent.length
  );
}
