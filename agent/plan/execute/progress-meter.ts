import { toMbps } from '../../../logs/record.js';
import { sumOf } from '../../../offline/statistics.js';
import { Gauge } from '../../../online/plan/replan/gauge.js';
import { now } from '../../copy/clock.js';
import type { Context } from './context.js';
import type { Lane } from './lane.js';
import type { Parcel } from './parcel.js';

const WINDOW_SECONDS = 10;

/** Progress as for a copy. Only what reaches the destination counts. */
export class ProgressMeter {
  private readonly parcels: Parcel[];
  private readonly gauge = new Gauge();
  private readonly startedAt = now();
  private last = { at: now(), arrived: 0 };

  constructor(
    parcels: readonly Parcel[],
    private readonly lanes: ReadonlyMap<string, Lane>,
    private readonly context: Context,
  ) {
    this.parcels = parcels.filter(({ isDelivered }) => !isDelivered);
  }

  show(): void {
    const { settings, destination } = this.context;
    if (!settings.onProgress) return;
    const lanes = [...this.lanes.values()].filter(({ link }) => link.to === destination);
    const arrived = sumOf(lanes, ({ carried, leg }) => carried.bytes + (leg?.arrivedBytes ?? 0));
    this.gauge.add(now() - this.last.at, arrived - this.last.arrived, WINDOW_SECONDS);
    this.last = { at: now(), arrived };

    const totalBytes = sumOf(this.parcels, ({ bytes }) => bytes);
    const bytes = sumOf(this.parcels, (each) =>
      each.isDelivered ? each.bytes : each.way.length === 1 ? (each.begun ?? 0) : 0,
    );
    const throughputMbps = this.gauge.mbps ?? toMbps(arrived, now() - this.startedAt);
    settings.onProgress({
      files: this.parcels.filter(({ isDelivered }) => isDelivered).length,
      totalFiles: this.parcels.length,
      bytes: Math.round(bytes),
      totalBytes,
      throughputMbps,
      secondsLeft: throughputMbps > 0 ? toMbps(totalBytes - bytes, 1) / throughputMbps : null,
      settings: lanes.flatMap(({ leg }) => leg?.flows.flatMap(({ ended, setting }) => (!ended && setting) || []) ?? []),
    });
  }
}
