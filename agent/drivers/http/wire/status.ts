import { STATUS_CODES } from 'node:http';
import { type FailureKind, TransferError } from '../../transfer-error.js';

const KINDS: Record<number, FailureKind> = {
  202: 'transient', // The file is being fetched from tape.
  401: 'fatal',
  404: 'missing',
  407: 'fatal',
  408: 'transient',
  410: 'missing',
  416: 'changed',
  429: 'refused',
  503: 'refused',
};

/** The failure that a status stands for. The server's own words stay out of it, since they may echo the request. */
export function statusError(speaker: string, status: number, retryAfter?: string, date?: string): TransferError {
  const kind = KINDS[status] ?? (status >= 500 ? 'transient' : 'permanent');
  const advice = kind === 'fatal' ? ': check the credentials' : '';
  const message = `${speaker} answered ${`${status} ${STATUS_CODES[status] ?? ''}`.trim()}${advice}`;
  return new TransferError(kind, message, retryAfter ? secondsToWait(retryAfter, date) : undefined);
}

function secondsToWait(retryAfter: string, date = ''): number | undefined {
  if (/^\d+(\.\d+)?$/.test(retryAfter)) return Number(retryAfter);
  // Measured on the server's clock where it tells the time, because ours may differ.
  const seconds = (Date.parse(retryAfter) - (Date.parse(date) || Date.now())) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}
