import type { TransferRecord } from '../logs/record.js';
import { emptyKnowledge, type Knowledge } from './knowledge.js';
import { contendingMbps } from './load/contention.js';
import { learnRoute } from './route/learn-route.js';
import { appendRecords, type RouteLog } from './route/route-log.js';
import { historiesOf } from './route/route-state.js';

/** Learns from records in memory, as a full analysis does from the store. The same input gives the same result. */
export function train(records: readonly TransferRecord[], { seed = 1 }: { seed?: number } = {}): Knowledge {
  const routes = new Map<string, RouteLog>();
  appendRecords(routes, records);
  const logs = [...routes.values()];
  const contending = contendingMbps(logs);
  const histories = logs.flatMap((log, index) => historiesOf(learnRoute(log, contending[index] as Float32Array, seed)));
  return { ...emptyKnowledge(), records: records.length, histories };
}
