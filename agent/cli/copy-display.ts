import { counted, describeBytes, describeMbps } from '../../online/wording.js';
import type { CopyControls, CopyProgress } from '../copy/types.js';
import { describeSeconds } from '../text/figures.js';
import { describeSetting, tell } from './output.js';

const CLEAR_LINE = '\r\x1b[K';

export interface CopyDisplay {
  listeners: Pick<CopyControls, 'onDecision' | 'onProgress' | 'onWarning'>;
  clear(): void;
}

/** A live line on a terminal, and JSON log lines anywhere else. Both go to standard error. */
export async function openDisplay(): Promise<CopyDisplay> {
  return process.stderr.isTTY && process.env.TERM !== 'dumb' ? terminalDisplay() : logDisplay();
}

function terminalDisplay(): CopyDisplay {
  const clear = (): void => void process.stderr.write(CLEAR_LINE);
  const say = (text: string): void => {
    clear();
    tell(text);
  };
  return {
    clear,
    listeners: {
      onDecision: (decision) =>
        say(`[${describeSeconds(decision.atSeconds)}] ${describeSetting(decision)}: ${decision.reason}`),
      onWarning: say,
      onProgress: (progress) =>
        process.stderr.write(CLEAR_LINE + progressLine(progress).slice(0, (process.stderr.columns || 80) - 1)),
    },
  };
}

async function logDisplay(): Promise<CopyDisplay> {
  const { pino } = await import('pino');
  const log = pino({ base: null, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  return {
    clear: () => {},
    listeners: {
      onDecision: (decision) => log.info(decision, 'decision'),
      onWarning: (message) => log.warn(message),
    },
  };
}

// Most wanted first, as a narrow terminal cuts the end off.
function progressLine(progress: CopyProgress): string {
  const { files, totalFiles, bytes, totalBytes, throughputMbps, settings } = progress;
  const fraction = totalBytes > 0 ? bytes / totalBytes : files / Math.max(1, totalFiles);
  return [
    `${Math.floor(100 * fraction)}% of ${describeBytes(totalBytes)}`,
    describeMbps(throughputMbps),
    describeTimeLeft(progress),
    settings.map(describeSetting).join(' + '),
    `${files}/${counted(totalFiles, 'file')}`,
  ].join('  ');
}

function describeTimeLeft({ secondsLeft, lowSecondsLeft, highSecondsLeft, stalledSeconds }: CopyProgress): string {
  if (stalledSeconds) return `nothing for ${describeSeconds(stalledSeconds)}`;
  if (secondsLeft === null) return 'starting';
  const left = `${describeSeconds(secondsLeft)} left`;
  if (lowSecondsLeft === undefined || highSecondsLeft === undefined) return left;
  return `${left} (${describeSeconds(lowSecondsLeft)} to ${describeSeconds(highSecondsLeft)})`;
}
