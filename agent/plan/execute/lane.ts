import { describeLink, type Ends, linkKey } from '../../../online/network/network.js';
import { now } from '../../copy/clock.js';
import { asTransferError } from '../../drivers/transfer-error.js';
import { type Context, sourceOf } from './context.js';
import { keptTuners } from './kept-tuners.js';
import { Leg, type LegListener } from './leg.js';
import type { Parcel } from './parcel.js';
import { Vigil } from './vigil.js';

const FIRST_PROBE_SECONDS = 5;

/** One link at work: the files that wait for it, the copy that runs on it, and whether it is alive. */
export class Lane {
  readonly waiting = new Set<Parcel>();
  /** Files that failed while its source did not answer. They may try again once it does. */
  readonly excused = new Set<Parcel>();
  readonly vigil: Vigil;
  readonly carried = { files: 0, bytes: 0 };
  leg: Leg | null = null;
  /** Why a copy gave up on it. */
  failure: string | null = null;
  private readonly tuners = keptTuners();
  /** A file that it was to carry, by which to ask whether its source is back. */
  private sample: string | undefined;
  /** It doubles without end, so that links which answer and then fail cannot take turns for ever. */
  private probeSeconds = FIRST_PROBE_SECONDS;
  private probeAt = Infinity;
  private isProbing = false;

  constructor(
    readonly link: Ends,
    private readonly context: Context,
    private readonly replanner: { readonly secondsLeft: number; note(reason: string, subject: unknown): void },
  ) {
    this.vigil = new Vigil(() => replanner.secondsLeft);
  }

  get isOut(): boolean {
    return this.failure !== null || this.vigil.silentSince !== null;
  }

  async carry(parcels: Parcel[], listener: LegListener): Promise<void> {
    for (const parcel of parcels) this.waiting.delete(parcel);
    this.sample = parcels.slice(-1).map((parcel) => sourceOf(this.context, parcel, this.link))[0];
    const leg = new Leg(this.link, parcels, this.context, listener);
    this.leg = leg;
    this.vigil.look(leg);
    try {
      this.failure = await leg.run(this.tuners());
      this.vigil.look(leg);
    } finally {
      this.leg = null;
      this.carried.files += leg.finished;
      this.carried.bytes += leg.arrivedBytes;
    }
    if (leg.finished > 0) this.probeSeconds = FIRST_PROBE_SECONDS;
    if (this.failure !== null) this.onNews(`${describeLink(this.link)} has failed: ${this.failure}`);
  }

  watch(): void {
    const { leg, vigil, link } = this;
    if (leg) {
      leg.review();
      vigil.look(leg);
      if (vigil.silentSince === null) return;
      const seconds = Math.round(now() - vigil.silentSince);
      this.onNews(`${describeLink(link)} ${seconds > 0 ? `has moved nothing for ${seconds} s` : 'does not answer'}`);
    } else if (this.isOut) {
      this.probeAt = Math.min(this.probeAt, now() + this.probeSeconds);
      if (now() >= this.probeAt && !this.isProbing) void this.probe();
    }
  }

  private onNews(reason: string): void {
    this.replanner.note(reason, this);
  }

  private async probe(): Promise<void> {
    const { link, sample = '' } = this;
    const { access, places } = this.context;
    this.isProbing = true;
    try {
      const [near, far] = await Promise.all([access.to(link, 'from'), access.to(link, 'to')]);
      await Promise.all([near.statSource(sample).catch(unlessMissing), far.statDestination(places.folderOf(link.to))]);
      this.failure = null;
      this.vigil.forgive();
      for (const parcel of this.excused) parcel.barred.delete(linkKey(link));
      this.excused.clear();
      this.onNews(`${describeLink(link)} answers again`);
      this.probeSeconds *= 2;
    } catch {
      // It is asked again after the same while.
    }
    this.probeAt = Infinity;
    this.isProbing = false;
  }
}

function unlessMissing(error: unknown): void {
  if (asTransferError(error).kind !== 'missing') throw error;
}
