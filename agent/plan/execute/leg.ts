import { posix } from 'node:path';
import { InputError } from '../../../logs/input-error.js';
import { sumOf } from '../../../offline/statistics.js';
import { describeLink, type Ends, linkKey } from '../../../online/network/network.js';
import type { TunerFactory } from '../../../online/tuners/policy.js';
import { runCopy } from '../../copy/copy.js';
import { type Demand, type FileJob, isPending } from '../../copy/file-job.js';
import type { Flow } from '../../copy/flow/flow.js';
import { type Journal, keyOf } from '../../copy/journal/journal.js';
import type { Pair } from '../../copy/plan/plan.js';
import type { Route } from '../../copy/route.js';
import { type Context, shownStaging, sourceOf, targetOf, targetPath } from './context.js';
import type { Line } from './ledger-format.js';
import type { Parcel } from './parcel.js';

/** Each file of a leg ends in exactly one of these, after which nothing more is written for it. */
export interface LegListener {
  arrived(parcel: Parcel, link: Ends): void;
  failed(parcel: Parcel, link: Ends, error: string): void;
  released(parcel: Parcel): void;
}

/** One tuned copy of some files over one link. */
export class Leg {
  flows: readonly Flow[] = [];
  /** Counts warnings, such as of a retry. */
  troubles = 0;
  finished = 0;
  private readonly held: Map<Parcel, FileJob | null>;
  private readonly demands = new Map<Demand | undefined, Parcel>();
  private readonly stopping = new AbortController();
  private route: Route | undefined;

  constructor(
    private readonly link: Ends,
    parcels: readonly Parcel[],
    private readonly context: Context,
    private readonly listener: LegListener,
  ) {
    this.held = new Map(parcels.map((parcel) => [parcel, null]));
    for (const parcel of parcels) parcel.carrier = linkKey(link);
  }

  get parcels(): Parcel[] {
    return [...this.held.keys()];
  }

  get arrivedBytes(): number {
    return sumOf(this.flows, ({ arrived }) => arrived);
  }

  get hasStarted(): boolean {
    return this.route !== undefined;
  }

  /** True when every byte is there, and files are only being checked. */
  get isChecking(): boolean {
    return this.hasStarted && this.parcels.every(({ begun, bytes }) => begun !== null && begun >= bytes - 1);
  }

  get isPaused(): boolean {
    return this.route?.patience.paused ?? false;
  }

  /** What has arrived of pieces that are not yet stored. */
  private get bytesInFlight(): number {
    return Math.max(0, this.arrivedBytes - sumOf(this.route?.files ?? [], ({ moved }) => moved));
  }

  /** Resolves with why the copy gave up on the link, if it did. */
  async run(tunerFor: TunerFactory): Promise<string | null> {
    const { link, context } = this;
    const { tools, ledger, knowledge, account } = context;
    ledger.use(link);
    try {
      await runCopy(
        {
          pairs: this.pairs(),
          command: ledger.commandOf(link),
          onStart: (route, journal, flows) => this.onStart(route, journal, flows),
          onFileDone: (job) => this.onFileDone(job),
        },
        {
          ...tools.settingsOn(link),
          signal: this.stopping.signal,
          onProgress: undefined,
          onDecision: (decision) => account.decided(link, decision),
          onWarning: (message) => {
            this.troubles++;
            account.warn(`${describeLink(link)}: ${message}`);
          },
        },
        knowledge,
        tunerFor,
      );
      this.review();
      const gaveUp = this.route?.patience.signal.reason;
      return gaveUp && !this.stopping.signal.aborted ? account.worded(gaveUp) : null;
    } catch (error) {
      if (error instanceof InputError) return account.worded(error);
      throw error;
    } finally {
      for (const [parcel, job] of this.held) {
        if (job && parcel.next === linkKey(link)) parcel.begun = job.stored || null;
        this.letGo(parcel);
        this.listener.released(parcel);
      }
    }
  }

  stop(): void {
    this.stopping.abort();
  }

  /** Hands back the files that have failed, and notes how far each of the others has come. */
  review(): void {
    // Once the copy has stopped, a failure says nothing about the file.
    if (!this.route || this.route.patience.signal.aborted) return;
    const busy = [...this.held.values()].filter((job) => job?.busy);
    const inFlight = this.bytesInFlight / (sumOf(busy, (job) => job?.bytesLeft ?? 0) || 1);
    for (const [parcel, job] of this.held) {
      if (job?.state === 'failed') {
        this.letGo(parcel);
        this.listener.failed(parcel, this.link, this.context.account.worded(job.error));
      } else if (job && parcel.next === linkKey(this.link)) {
        const isWaiting = job.queued && job.busy === 0 && job.stored === 0;
        parcel.begun = isWaiting ? null : job.stored + (job.busy ? Math.min(1, inFlight) * job.bytesLeft : 0);
      }
    }
  }

  /** Gives up the files that are now to go another way. If any is under way, that takes stopping the copy. */
  shed(): void {
    const isLeaving = (parcel: Parcel): boolean => parcel.next !== linkKey(this.link);
    const jobs = new Set([...this.held].flatMap(([parcel, job]) => (job && isLeaving(parcel) ? job : [])));
    const taken = new Set(this.flows.flatMap((flow) => flow.takeBack(jobs)));
    if (this.route) this.route.files = this.route.files.filter((job) => !taken.has(job) || job.moved > 0);
    for (const [parcel, job] of this.held) {
      if (!job || !taken.has(job)) continue;
      this.letGo(parcel);
      this.listener.released(parcel);
    }
    if (this.parcels.some(isLeaving)) this.stop();
  }

  private async *pairs(): AsyncIterable<Pair> {
    const { link, context } = this;
    for (const parcel of this.held.keys()) {
      const demand = { size: parcel.bytes };
      this.demands.set(demand, parcel);
      yield [sourceOf(context, parcel, link), targetOf(context, parcel, link), undefined, demand];
    }
  }

  private onStart(route: Route, journal: Journal, flows: readonly Flow[]): void {
    const { link, context } = this;
    const lines: Line[] = [];
    for (const job of route.files) {
      const parcel = this.demands.get(job.demand);
      const footprint = parcel?.footprints.get(linkKey(link));
      if (!parcel || !footprint) continue;
      this.held.set(parcel, job);
      if (!isPending(job)) continue;
      footprint.part = posix.join(posix.dirname(targetPath(context, parcel, link)), journal.stagingName(keyOf(job)));
      footprint.isUntouched = false;
      lines.push(['begun', link, parcel.key, footprint.part]);
    }
    if (lines.length > 0 && link.to !== context.destination) context.ledger.stage(link, shownStaging(context, link.to));
    context.ledger.write(lines);
    this.route = route;
    this.flows = flows;
    for (const job of route.files) if (job.state === 'done' || job.state === 'kept') this.onFileDone(job);
  }

  private onFileDone(job: FileJob): void {
    const { link, context } = this;
    const parcel = this.demands.get(job.demand);
    const footprint = parcel?.footprints.get(linkKey(link));
    if (!parcel || !footprint) return;
    const { origin = { ...link, version: job.version }, checked = true } = parcel.copyAt(link.from)?.whole ?? {};
    const version = job.demand?.copyVersion ?? null;
    const whole = { version, origin, checked: checked && context.settings.verify === 'checksum' };
    Object.assign(footprint, { whole, part: undefined, isUntouched: false });
    context.ledger.write([['whole', link, parcel.key, whole]]);
    this.finished++;
    this.letGo(parcel);
    this.listener.arrived(parcel, link);
  }

  private letGo(parcel: Parcel): void {
    const job = this.held.get(parcel);
    const footprint = parcel.footprints.get(linkKey(this.link));
    if (job && footprint) footprint.moved = Math.min(parcel.bytes, (footprint.moved ?? 0) + job.moved);
    this.held.delete(parcel);
    parcel.carrier = null;
  }
}
