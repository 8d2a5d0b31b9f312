import { appendFileSync, writeFileSync } from 'node:fs';
import { generateDay, type Traffic } from './generate.js';

const HEADER =
  'start,source,destination,bandwidth_mbps,rtt_ms,buffer_bytes,files,bytes,cc,p,pp,duration_s,throughput_mbps';

/** Writes the days from `first` up to `end` as native CSV. */
export function writeLog(file: string, traffic: Traffic, first: number, end: number): string {
  writeFileSync(file, `${HEADER}\n`);
  for (let day = first; day < end; day++) {
    const rows = generateDay(traffic, day).map((record) => {
      const { source, destination, bandwidthMbps, rttMs, bufferBytes, files, bytes, cc, p, pp } = record;
      const facts = [source, destination, bandwidthMbps, rttMs, bufferBytes, files, bytes, cc, p, pp];
      const result = [record.durationSeconds?.toPrecision(6), record.throughputMbps.toPrecision(6)];
      return `${[new Date(record.start ?? 0).toISOString(), ...facts, ...result].join()}\n`;
    });
    appendFileSync(file, rows.join(''));
  }
  return file;
}
