import { samplesOf } from '../../../offline/draft-cluster.js';
import type { Transfer } from '../../../offline/route/transfers.js';
import { groupBy, median } from '../../../offline/statistics.js';
import { unpack } from '../../../offline/surface/packing.js';
import type { LoadPoint, LoadSeries } from '../model.js';
import { DAY_MS } from '../wording.js';
import type { SortedLink } from './sort-transfers.js';

const MOST_POINTS = 80;
/** With less, the hour of the day says only when somebody happened to run a sweep. */
const DAILY = { days: 7, hours: 18, transfers: 100 };

interface Reading {
  transfer: Transfer;
  percent: number;
}

/** Each transfer against what its own setting usually achieves, so that bad tuning does not read as load. */
export function loadSeries(transfers: Transfer[], links: SortedLink[]): LoadSeries | null {
  const againstSurfaces = links.flatMap((link) => link.clusters).flatMap(againstSurface);
  const bySetting = againstSurfaces.length > 0;
  const all = centred(
    bySetting ? againstSurfaces : transfers.map((transfer) => ({ transfer, percent: transfer.record.throughputMbps })),
  );
  const withDates = all.filter(({ transfer }) => transfer.record.start !== null);
  const dated = 2 * withDates.length >= all.length;
  const readings = (dated ? withDates : all).sort((a, b) => a.transfer.order - b.transfer.order);
  const [first, last] = [readings[0], readings.at(-1)];
  if (!first || !last || first === last) return null;

  const at = ({ transfer }: Reading) => (dated ? (transfer.record.start ?? 0) : transfer.order + 1);
  const step = (at(last) - at(first) + 1) / MOST_POINTS;
  const periods = groupBy(readings, (reading) => Math.floor((at(reading) - at(first)) / step));
  return {
    dated,
    bySetting,
    overTime: [...periods.values()].map((period) => pointOf(median(period.map(at)) ?? 0, period)),
    byHour: dated ? byHour(readings, at) : [],
  };
}

function againstSurface({ cluster, observations }: SortedLink['clusters'][number]): Reading[] {
  const usual = unpack(cluster.overall.logMbps);
  return samplesOf(cluster, observations, [], 1).map(({ knot, logMbps }, index) => ({
    transfer: observations[index] as Transfer,
    percent: 100 * Math.exp(logMbps - (usual[knot] ?? 0)),
  }));
}

/** Stalls pull a surface, which is a mean, below the typical transfer. So the median is made 100. */
function centred(readings: Reading[]): Reading[] {
  const usual = median(readings.map(({ percent }) => percent));
  return usual ? readings.map(({ transfer, percent }) => ({ transfer, percent: (100 * percent) / usual })) : [];
}

function byHour(readings: Reading[], at: (reading: Reading) => number): LoadPoint[] {
  const days = new Set(readings.map((reading) => Math.floor(at(reading) / DAY_MS)));
  const hours = groupBy(readings, (reading) => new Date(at(reading)).getUTCHours());
  if (days.size < DAILY.days || hours.size < DAILY.hours || readings.length < DAILY.transfers) return [];
  return [...hours].sort(([a], [b]) => a - b).map(([hour, within]) => pointOf(hour, within));
}

function pointOf(at: number, readings: Reading[]): LoadPoint {
  const sorted = new Float64Array(readings.map(({ percent }) => percent)).sort();
  const quantile = (share: number) => Math.round(sorted[Math.floor(share * sorted.length)] ?? 0);
  return [at, quantile(0.5), quantile(0.1), quantile(0.9), readings.length];
}
