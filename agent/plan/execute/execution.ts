import { describeLink, type Ends, linkKey } from '../../../online/network/network.js';
import { now } from '../../copy/clock.js';
import type { Wakeup } from '../../copy/flow/wakeup.js';
import { asTransferError } from '../../drivers/transfer-error.js';
import type { Context } from './context.js';
import { flawIn } from './flaw.js';
import { Lane } from './lane.js';
import type { LegListener } from './leg.js';
import { type Allowance, nextBatch } from './next-batch.js';
import type { Parcel } from './parcel.js';
import { ProgressMeter } from './progress-meter.js';
import { Replanner } from './replanner.js';
import type { Sweeper } from './sweeper.js';

const TICK_SECONDS = 0.2;
/** Around a relay, a copy takes this share of the time left, so that the hops before and after it overlap. */
const SLICE = { share: 0.125, leastSeconds: 2 };

/** Keeps a copy running on every link that has work, until each file is delivered or has no way left. */
export class Execution implements LegListener {
  readonly lanes = new Map<string, Lane>();
  private readonly replanner: Replanner;
  private readonly tasks = new Set<Promise<void>>();
  /** The keys of the links that take files to or from a relay. */
  private relaying = new Set<string>();
  private crash: { error: unknown } | undefined;

  constructor(
    private readonly parcels: readonly Parcel[],
    private readonly context: Context,
    private readonly sweeper: Sweeper,
    private readonly wakeup: Wakeup,
  ) {
    this.replanner = new Replanner(parcels, this.lanes, context);
  }

  async run(): Promise<void> {
    const { signal } = this.context;
    const stop = (): void => {
      for (const { leg } of this.lanes.values()) leg?.stop();
      this.wakeup.wake();
    };
    signal.addEventListener('abort', stop);
    try {
      await this.loop();
    } finally {
      signal.removeEventListener('abort', stop);
      stop();
      await Promise.all(this.tasks);
    }
    if (this.crash) throw this.crash.error;
  }

  arrived(parcel: Parcel, link: Ends): void {
    const passed = parcel.copyAt(link.from);
    if (passed) this.sweeper.clear(parcel, passed);
    parcel.isDelivered = link.to === this.context.destination;
    parcel.way = parcel.next === linkKey(link) ? parcel.way.slice(1) : [];
    parcel.begun = null;
    if (!parcel.isDelivered && parcel.next === null) this.replanner.note(`${parcel.name} has reached ${link.to}`);
    this.released(parcel);
  }

  /** A bad copy rules out its site, which may still relay a good one. Any other failure rules out the link. */
  failed(parcel: Parcel, link: Ends, error: string): void {
    parcel.carrier = linkKey(link);
    const diagnose = async (): Promise<void> => {
      const flaw = await flawIn(parcel, link, this.context).catch((cause) => {
        if (asTransferError(cause).kind === 'permanent') return null;
        this.laneOf(link).vigil.suspect();
        this.laneOf(link).excused.add(parcel);
        return null;
      });
      const staged = parcel.copyAt(link.from);
      const reason = flaw ? `${link.from}: ${flaw}` : `${describeLink(link)}: ${error}`;
      // A relay that loses a file twice is not given it again.
      if (!flaw || parcel.errors.includes(reason)) parcel.bar(link, reason);
      else parcel.errors.push(reason);
      if (flaw && staged) this.sweeper.clear(parcel, staged);
      else if (flaw) parcel.sources = parcel.sources.filter((site) => site !== link.from);
      this.sweeper.clearRelayParts(parcel);
      parcel.carrier = null;
      parcel.follow([]);
      this.replanner.note(`${parcel.name} failed at ${reason}`, reason);
    };
    this.track(diagnose());
  }

  released(parcel: Parcel): void {
    if (this.context.signal.aborted) return;
    this.sweeper.tidy(parcel);
    if (parcel.way[0] && parcel.carrier === null) this.laneOf(parcel.way[0]).waiting.add(parcel);
    this.wakeup.wake();
  }

  private async loop(): Promise<void> {
    const { context, replanner, sweeper } = this;
    const meter = new ProgressMeter(this.parcels, this.lanes, context);
    if (this.parcels.some(({ isDelivered, way, begun }) => !isDelivered && (way.length === 0 || begun !== null))) {
      replanner.note('Some files are partly moved, or are not where the request says');
      replanner.consider(true);
    }
    this.adoptWays();
    for (let watchedAt = now(); !context.signal.aborted && !this.crash; await this.wakeup.wait(TICK_SECONDS)) {
      if (now() - watchedAt >= TICK_SECONDS) {
        watchedAt = now();
        for (const lane of this.lanes.values()) lane.watch();
        meter.show();
      }
      if (replanner.consider(this.tasks.size === 0)) this.adoptWays();
      for (const lane of this.lanes.values()) this.dispatch(lane);
      const isStill = this.tasks.size === 0 && !replanner.hasNews;
      const blocked = isStill ? [...this.lanes.values()].flatMap(({ waiting }) => [...waiting]) : [];
      if (isStill && blocked.length === 0) return;
      if (isStill && !sweeper.isBusy) this.unblock(blocked);
      else if (!isStill) sweeper.retry();
    }
  }

  private adoptWays(): void {
    const relayed = this.parcels.filter((parcel) => parcel.way.length > 1 || parcel.copyAt(parcel.way[0]?.from ?? ''));
    this.relaying = new Set(relayed.flatMap(({ way }) => way.map(linkKey)));
    for (const { waiting } of this.lanes.values()) waiting.clear();
    for (const { leg } of this.lanes.values()) leg?.shed();
    for (const parcel of this.parcels) this.released(parcel);
  }

  private dispatch(lane: Lane): void {
    if (lane.leg || lane.failure !== null || lane.waiting.size === 0) return;
    const batch = nextBatch(lane.link, lane.waiting, this.allowanceOn(lane.link));
    if (batch.length === 0) return;
    for (const parcel of batch) this.sweeper.reserve(parcel, lane.link);
    const carrying = lane.carry(batch, this).then(() => {
      const isSpare = lane.waiting.size === 0 && !lane.isOut;
      if (isSpare) this.replanner.note(`${describeLink(lane.link)} has nothing left to do`, lane);
    });
    this.track(carrying);
  }

  private allowanceOn(link: Ends): Allowance {
    const { network, secondsLeft } = this.replanner;
    const site = link.to === this.context.destination ? undefined : network.sites.find(({ name }) => name === link.to);
    const storage = site?.storageBytes ?? Infinity;
    const mbps = network.links.find((each) => linkKey(each) === linkKey(link))?.mbps ?? Infinity;
    const seconds = this.relaying.has(linkKey(link))
      ? Math.max(SLICE.leastSeconds, SLICE.share * secondsLeft)
      : Infinity;
    // Half of a relay fills while the other half drains.
    return { bytes: Math.min((seconds * mbps * 1e6) / 8, storage / 2), room: storage - this.sweeper.takenAt(link.to) };
  }

  /** Nothing moves, and these files wait for room. Those that hold room themselves are the first to go another way. */
  private unblock(blocked: Parcel[]): void {
    for (const parcel of this.parcels) if (parcel.next === null) this.sweeper.clearRelayParts(parcel);
    if (this.sweeper.isBusy) return;
    const staged = blocked.filter((parcel) => parcel.copyAt(parcel.way[0]?.from ?? ''));
    for (const parcel of staged.length > 0 ? staged : blocked) {
      const [step] = parcel.way;
      if (!step) continue;
      parcel.bar(step, `${step.to} has no room for it`);
      this.replanner.note(`${step.to} has no room left`);
    }
  }

  private laneOf({ from, to }: Ends): Lane {
    const key = linkKey({ from, to });
    const lane = this.lanes.get(key) ?? new Lane({ from, to }, this.context, this.replanner);
    this.lanes.set(key, lane);
    return lane;
  }

  private track(work: Promise<void>): void {
    const task = work
      .catch((error) => {
        this.crash ??= { error };
      })
      .finally(() => {
        this.tasks.delete(task);
        this.wakeup.wake();
      });
    this.tasks.add(task);
  }
}
