import type { JsonRow } from '../input/json-rows.js';
import { withoutFloatNoise } from '../input/numbers.js';
import { checkPlausible } from '../plausibility.js';
import { type TransferRecord, toMbps } from '../record.js';
import { RowError } from '../row-error.js';
import { type GivenEnds, givenEnd, keptEndpoint } from './endpoints.js';

/** A run's totals so far. */
interface Statistics {
  stats: JsonRow;
  start: number;
  elapsedSeconds: number;
}

/** With `-vv`, a run begins by logging its command line. */
const COMMAND_LINE = 'starting with parameters [';
/** A dry run's statistics count the bytes that it would have moved. */
const DRY_RUN = 'as --dry-run is set';

/** Gathers what the lines of one run of rclone tell. */
export class RcloneRun {
  /** Where its latest statistics stand. */
  line: number | null = null;
  private latest: Statistics | null = null;
  private commandLine = '';
  private isDry = false;
  private mostInFlight = 0;
  private remotes = { source: '', destination: '' };

  /** Runs share a log file, with nothing to mark where one ends. */
  isOverBy(entry: JsonRow): boolean {
    if (entry.text('msg').includes(COMMAND_LINE)) return true;
    if (!this.latest) return false;
    if (entry.text('msg').includes(DRY_RUN)) return !this.isDry || hasSucceeded(this.latest.stats);
    const next = statisticsIn(entry);
    if (!next) return false;
    const { start, elapsedSeconds } = this.latest;
    // A later run starts after these statistics, give or take the clock; the same run started well before them.
    return next.elapsedSeconds < elapsedSeconds || (next.start - start) / 1000 > 0.9 * elapsedSeconds;
  }

  take(entry: JsonRow, line: number): void {
    const message = entry.text('msg');
    if (message.includes(COMMAND_LINE)) this.commandLine = message;
    this.isDry ||= message.includes(DRY_RUN);
    const statistics = statisticsIn(entry);
    if (!statistics) return;
    this.latest = statistics;
    this.line = line;
    const { stats } = statistics;
    const inFlight = stats.children('transferring');
    // Only while files are waiting are all the slots in use.
    const waiting = (stats.number('totalTransfers') ?? 0) - (stats.number('transfers') ?? 0) - inFlight.length;
    if (waiting > 0) this.mostInFlight = Math.max(this.mostInFlight, inFlight.length);
    const [file] = inFlight;
    if (file) this.remotes = { source: file.text('srcFs'), destination: file.text('dstFs') };
  }

  /** Null for a run that failed, has not finished or moved nothing. */
  toRecord(given: GivenEnds): TransferRecord | null {
    if (!this.latest || this.isDry || !hasSucceeded(this.latest.stats)) return null;
    const { stats, start, elapsedSeconds } = this.latest;
    const bytes = stats.number('bytes');
    if (!bytes || bytes === (stats.number('serverSideCopyBytes') ?? 0) + (stats.number('serverSideMoveBytes') ?? 0)) {
      return null;
    }
    // `transferTime` leaves out listing and checking, but some versions log it as 0.
    const seconds = stats.number('transferTime') || elapsedSeconds;
    return checkPlausible({
      start: Math.round(start),
      source: endpointOf(this.remotes.source, given, 'source'),
      destination: endpointOf(this.remotes.destination, given, 'destination'),
      tool: 'rclone',
      bandwidthMbps: null,
      rttMs: null,
      bufferBytes: null,
      files: stats.number('transfers') || null,
      bytes,
      cc: this.flag('transfers') ?? (this.mostInFlight || null),
      p: this.flag('multi-thread-streams'),
      pp: null,
      durationSeconds: seconds,
      throughputMbps: withoutFloatNoise(toMbps(bytes, seconds)),
    });
  }

  private flag(name: string): number | null {
    const count = new RegExp(`"--${name}(?:=|" ")(\\d+)"`).exec(this.commandLine)?.[1];
    return count === undefined ? null : Math.max(Number(count), 1);
  }
}

function statisticsIn(entry: JsonRow): Statistics | null {
  const stats = entry.child('stats');
  if (!stats) return null;
  const [time, elapsedSeconds] = [entry.time('time'), stats.number('elapsedTime')];
  if (time === null || elapsedSeconds === null) throw new RowError('expected time and stats.elapsedTime');
  return { stats, start: time - elapsedSeconds * 1000, elapsedSeconds };
}

function hasSucceeded(stats: JsonRow): boolean {
  const isBusy = stats.children('transferring').length > 0;
  const hasMore = (stats.number('totalTransfers') ?? 0) > (stats.number('transfers') ?? 0);
  return !isBusy && !hasMore && !stats.number('errors') && !stats.isTrue('fatalError');
}

/** A remote is `name:path`, perhaps with options, which may be secret, before the colon. `C:` is a drive. */
function endpointOf(remote: string, given: GivenEnds, end: keyof GivenEnds): string {
  const name = /^(?![a-z]:[\\/])([\p{L}\p{N}_.+ -]+)(?:[,{].*)?:/iu.exec(remote)?.[1];
  if (name) return keptEndpoint(name, end);
  const isLocal = remote !== '' && !remote.startsWith(':');
  return isLocal ? (given[end] ?? 'localhost') : givenEnd(given, end);
}
