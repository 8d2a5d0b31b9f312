import { linkKey, type Network } from '../../../online/network/network.js';
import { Load } from '../../../online/plan/replan/load.js';
import { replan } from '../../../online/plan/replan/replan.js';
import { reviseRates } from '../../../online/plan/replan/revise-rates.js';
import { courseOf, isSame } from '../../../online/plan/replan/situation.js';
import { now } from '../../copy/clock.js';
import type { Context } from './context.js';
import type { Lane } from './lane.js';
import type { Parcel } from './parcel.js';

const LEAST_PAUSE_SECONDS = 0.5;
/** Planning holds up the copies in this process, so it gets at most this share of the time. */
const PLANNING_SHARE = { forRates: 0.05, forEvents: 0.2 };
const MOST_REASONS = 3;

/** Gathers reasons to plan again, and does so when the time has come. */
export class Replanner {
  /** With the rates as last believed. */
  network: Network;
  private readonly reasons = new Map<unknown, string>();
  private last = { endedAt: -Infinity, seconds: 0 };
  private estimate = { seconds: 0, at: now() };

  constructor(
    private readonly parcels: readonly Parcel[],
    private readonly lanes: ReadonlyMap<string, Lane>,
    private readonly context: Context,
  ) {
    this.network = context.tools.network;
    this.estimateAgain();
  }

  get hasNews(): boolean {
    return this.reasons.size > 0;
  }

  get secondsLeft(): number {
    return Math.max(0, this.estimate.seconds - (now() - this.estimate.at));
  }

  /** A later reason about the same subject takes the place of an earlier one. */
  note(reason: string, subject: unknown = reason): void {
    this.reasons.set(subject, reason);
  }

  /** True if it gave the files new ways. With nothing under way, there is no cause to wait. */
  consider(isIdle: boolean): boolean {
    const startedAt = now();
    const share = this.hasNews ? PLANNING_SHARE.forEvents : PLANNING_SHARE.forRates;
    const pause = Math.max(LEAST_PAUSE_SECONDS, this.last.seconds / share);
    if (startedAt < this.last.endedAt + pause && !isIdle) return false;
    const lanes = [...this.lanes];
    const atWork = lanes.filter(([, lane]) => (lane.leg || this.reasons.has(lane)) && !lane.isOut);
    const measured = atWork.flatMap(([key, { vigil }]) => (vigil.gauge.mbps ? [[key, vigil.gauge.mbps] as const] : []));
    const { network, news } = reviseRates(this.network, new Map(measured));
    const reasons = [...this.reasons.values(), ...news];
    if (reasons.length === 0) return false;
    this.reasons.clear();
    this.network = network;

    for (const { leg } of this.lanes.values()) leg?.review();
    const files = this.parcels.filter(({ isDelivered }) => !isDelivered);
    const revision = replan({
      network: { ...network, links: network.links.filter((link) => !this.lanes.get(linkKey(link))?.failure) },
      destination: this.context.destination,
      files,
      silent: new Map(
        lanes.flatMap(([key, { vigil }]) => (vigil.silentSince ? [[key, startedAt - vigil.silentSince]] : [])),
      ),
    });
    const moved = revision ? files.filter((file) => !isSame(file.way, revision.courses.get(file)?.way)) : [];
    if (revision) for (const file of files) file.follow(revision.courses.get(file)?.way ?? []);
    this.estimateAgain();
    const rerouted = moved.filter(({ way }) => way.length > 0).length;
    if (rerouted > 0) this.context.account.replanned(summary(reasons), rerouted, this.secondsLeft);
    this.last = { endedAt: now(), seconds: now() - startedAt };
    return revision !== null;
  }

  private estimateAgain(): void {
    const { seconds } = new Load(this.network, new Map(this.parcels.map((parcel) => [parcel, courseOf(parcel)])));
    this.estimate = { seconds, at: now() };
  }
}

function summary(reasons: string[]): string {
  const more = reasons.length > MOST_REASONS ? [`and ${reasons.length - MOST_REASONS} more`] : [];
  return [...reasons.slice(0, MOST_REASONS), ...more].join('; ');
}
