import { InputError } from '../../logs/input-error.js';
import { toMbps } from '../../logs/record.js';
import type { Network } from '../network/network.js';
import { openAllocator } from './allocator.js';
import { sizeGuard } from './answer-size.js';
import { calendarOf } from './calendar.js';
import { describeConflict, isConflict } from './conflict.js';
import { type Demand, demandMaker, type Grant } from './demands.js';
import { graphOf } from './graph.js';
import type { SharePolicy, ShareRequest } from './requests.js';
import { type Span, spanOf } from './span.js';

/** Beyond this, slots could no longer be counted exactly. */
const MOST_SLOTS = 1e15;
/** The fraction of a request that is put down to rounding, and gets no slot of its own. */
const CRUMB = 1e-11;

export interface ShareProblem extends SharePolicy {
  network: Network;
  requests: ShareRequest[];
  slotSeconds: number;
  /** Stop after this many slots. */
  slots?: number;
  /** Whether like slots will be listed once, which lets the answer have more of them. */
  compact?: boolean;
  mostEntries?: number;
}

export interface Schedule {
  slotSeconds: number;
  spans: Span[];
  /** The end of each request's last slot. Null if the schedule stops before it. */
  finishSeconds: Record<string, number | null>;
}

interface Progress {
  demand: Demand;
  firstSlot: number;
  /** The rate that would move all the rest in one slot. */
  left: number;
  crumb: number;
  finishSeconds: number | null;
}

/** Max-min fair rates until every request is done. A slot is solved only if it differs from the one before. */
export async function schedule(problem: ShareProblem): Promise<Schedule> {
  const { network, requests, slotSeconds, routing = 'multi-path', slots: lastSlot = Infinity } = problem;
  const graph = graphOf(network);
  const calendar = calendarOf(graph.resources, requests, slotSeconds);
  const demandOf = demandMaker(network, graph, problem);
  const all = requests.map((request): Progress => {
    const { bytes, arrivalSeconds = 0 } = request;
    const left = toMbps(bytes, slotSeconds);
    const firstSlot = calendar.firstSlotFrom(arrivalSeconds);
    return {
      demand: demandOf(request),
      firstSlot,
      left,
      crumb: left * CRUMB,
      finishSeconds: left ? null : arrivalSeconds,
    };
  });
  const allocate = await openAllocator(graph, routing);
  const spans: Span[] = [];
  const checkSize = sizeGuard(problem.compact ?? false, problem.mostEntries);

  for (let slot = 0; slot < lastSlot && all.some(isUnfinished); ) {
    const active = all.filter((each) => isUnfinished(each) && each.firstSlot <= slot);
    const capacities = calendar.capacitiesIn(slot);
    const grants = allocate(active.map(demandNow), capacities);
    if (isConflict(grants)) {
      throw new InputError(`At ${calendar.startOf(slot)} s, ${describeConflict(grants, graph, capacities)}`);
    }
    const lasting = active.map((each, index) => wholeSlots(each, grants[index]));
    const slots = Math.min(calendar.nextEventAfter(slot) - slot, lastSlot - slot, ...lasting);
    if (slot + slots > MOST_SLOTS) throw neverEnding(active, slots, calendar.startOf(slot));
    const span = spanOf(grants, calendar.startOf(slot), slots);
    spans.push(span);
    checkSize(span);
    slot += slots;
    for (const [index, each] of active.entries()) {
      each.left -= slots * (grants[index]?.mbps ?? 0);
      if (each.left <= each.crumb) each.finishSeconds = calendar.startOf(slot);
    }
  }
  const finishSeconds = Object.fromEntries(all.map((each) => [each.demand.id, each.finishSeconds]));
  return { slotSeconds, spans, finishSeconds };
}

const isUnfinished = ({ finishSeconds }: Progress): boolean => finishSeconds === null;

/** In its last slot a request takes only what it has left, even if that is below its lower bound. */
const demandNow = ({ demand, left }: Progress): Demand =>
  left >= demand.maxMbps ? demand : { ...demand, minMbps: Math.min(demand.minMbps, left), maxMbps: left };

const wholeSlots = ({ left, crumb }: Progress, grant?: Grant): number =>
  Math.max(1, Math.floor((left + crumb / 2) / (grant?.mbps ?? 0)));

function neverEnding(active: Progress[], slots: number, seconds: number): InputError {
  const who = `Request ${active[0]?.demand.id}${active.length > 1 ? ` and ${active.length - 1} more` : ''}`;
  return slots === Infinity
    ? new InputError(`${who} would never finish: from ${seconds} s on, no route has any capacity`)
    : new InputError(`${who} would take over ${MOST_SLOTS.toExponential()} slots. Raise slotSeconds`);
}
