import type { Setting, TransferRecord } from '../../../logs/record.js';
import type { Knowledge } from '../../../offline/knowledge.js';
import { consult, type Evidence } from '../../../online/evidence.js';
import type { TransferQuery } from '../../../online/query.js';
import { describeBytes } from '../../../online/wording.js';
import { factsAndLimits, knownEndpoint } from '../../path-query.js';
import { settingsOnPath } from '../../site/settings-on-path.js';
import { type FileJob, isPending, totalBytesLeft } from '../file-job.js';
import type { Route } from '../route.js';
import type { Caps, Settings } from '../settings.js';
import { sizeClasses } from './size-classes.js';

/** With less than this for each size class, classes would starve each other. */
const MIN_CC_PER_CLASS = 4;
const KNOB_OFF: Setting = { cc: 1, p: 1, pp: 0 };

/** One size class of a route, and what is known about moving it. */
export interface FlowPlan {
  files: FileJob[];
  query: TransferQuery;
  evidence: Evidence;
  /** For all the flows of the route together. */
  caps: Caps;
  rttSeconds: number;
  /** Goes before each reason, to tell the classes apart. */
  label: string;
  /** What every record of this flow has in common. */
  path: Pick<TransferRecord, 'source' | 'destination' | 'tool' | 'bandwidthMbps' | 'rttMs' | 'bufferBytes'>;
}

/** Splits what is left of a route by size, smallest first, and consults the knowledge about each class. */
export function planFlows(route: Route, knowledge: Knowledge, given: Settings): FlowPlan[] {
  const settings = settingsOnPath(given, knowledge, route.source, route.destination);
  const pending = route.files.filter(isPending);
  if (pending.length === 0) return [];
  const { cc, streams } = settings.caps;
  const isPinned = settings.cc !== undefined || settings.p !== undefined;
  const classes = sizeClasses(pending, isPinned ? 1 : Math.floor(Math.min(cc, streams) / MIN_CC_PER_CLASS));
  const source = knownEndpoint(knowledge, `${route.source}/`);
  const destination = knownEndpoint(knowledge, `${route.destination}/`);
  const measuredRttMs = rounded(route.driver.rttMs());

  return classes.map((files) => {
    const bytes = totalBytesLeft(files);
    const query = {
      ...factsAndLimits(settings),
      source,
      destination,
      tool: route.tool,
      files: files.length,
      bytes: files.some((file) => (file.size ?? file.roughSize) !== null) ? bytes : undefined,
      at: Date.now(),
      pinned: pinnedKnobs(route, settings),
    };
    const logged = consult(knowledge, query);
    const evidence =
      logged.link.rttMs === null && measuredRttMs ? consult(knowledge, { ...query, rttMs: measuredRttMs }) : logged;
    const usualStreams = Math.max(evidence.limits.maxStreams, (settings.cc ?? 1) * (settings.p ?? 1));
    return {
      files,
      query,
      evidence,
      caps: { ...settings.caps, streams: Math.min(streams, usualStreams) },
      rttSeconds: (settings.rttMs ?? measuredRttMs ?? 1) / 1000,
      label: classes.length > 1 ? `Files of about ${describeBytes(bytes / files.length)}: ` : '',
      path: { source, destination, tool: route.tool, ...evidence.link },
    };
  });
}

/** The user's pins, and the knobs that the driver ignores. */
function pinnedKnobs({ driver, service }: Route, settings: Settings): Partial<Setting> {
  const pinned: Partial<Setting> = {};
  for (const knob of ['cc', 'p', 'pp'] as const) {
    pinned[knob] = driver.capabilities.knobs.includes(knob) ? settings[knob] : KNOB_OFF[knob];
  }
  // Files lined up at a service are outstanding too, and would break a limit on cc.
  if (service && settings.caps.cc < Infinity) pinned.pp ??= KNOB_OFF.pp;
  return pinned;
}

// Finer differences are jitter, and would make one link look like several.
const rounded = (rttMs: number | null): number | null => (rttMs === null ? null : Math.max(1, Math.round(rttMs)));
