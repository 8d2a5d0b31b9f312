import { type Setting, toMbps } from '../../../logs/record.js';
import { now } from '../clock.js';
import { Timesheet } from '../service/timesheet.js';
import type { FlowContext } from './context.js';
import type { Gauge } from './gauge.js';
import { Meter } from './meter.js';
import type { Pacer } from './pacer.js';

export const gaugeFor = ({ route, record }: FlowContext, pacer: Pacer, meanSize: number): Gauge =>
  route.service ? byTimings(pacer, record) : byArrivals(pacer, record, meanSize);

function byArrivals(pacer: Pacer, record: FlowContext['record'], meanSize: number): Gauge {
  const meter = new Meter(pacer.startSeconds, ({ setting, startedAt, seconds, bytes }) =>
    record({
      ...setting,
      start: Math.round(Date.now() - (now() - startedAt) * 1000),
      files: Math.max(1, Math.round(bytes / meanSize)),
      bytes,
      durationSeconds: seconds,
      throughputMbps: toMbps(bytes, seconds),
    }),
  );
  return {
    fileBytes: 0,
    running(setting, at) {
      if (setting !== 'idle') meter.running(setting, at, pacer.settleSeconds);
      if (setting === 'idle' || pacer.isStarting) meter.pause();
    },
    count: (bytes) => meter.count(bytes, now()),
    spoil: () => meter.spoil(),
    read: (sampling) => (pacer.read ? pacer.read() : meter.read(pacer.windowSeconds(sampling))),
    finish(wasStopped) {
      if (!wasStopped) meter.finish();
    },
  };
}

/** A service times each file by itself, so neither a gap nor another file's failure spoils a reading. */
function byTimings(pacer: Pacer, record: FlowContext['record']): Gauge {
  const timesheet = new Timesheet(record);
  let latest: Setting | null = null;
  return {
    get fileBytes() {
      return timesheet.meanSize;
    },
    running(setting) {
      if (setting !== 'idle') latest = setting;
    },
    count: (_, timing) => timing && timesheet.add(timing, latest),
    spoil() {},
    read: (sampling) => timesheet.read(pacer.windowSeconds(sampling)),
    finish: () => timesheet.finish(),
  };
}
