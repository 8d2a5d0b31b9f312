import { STATUS_CODES } from 'node:http';
import type { FtsFile, Job } from './model.js';

export const statusLine = (status: number): string => `${status} ${STATUS_CODES[status] ?? 'Authentication Timeout'}`;

export const jobView = ({ files, hidden, ...job }: Job): Record<string, unknown> => job;

export const fileView = ({ hidden, ...file }: FtsFile): Record<string, unknown> => file;

/** The fields in a comma-separated list, or all if there is none. Unknown names are dropped in silence. */
export const only = (fields: string | null, view: Record<string, unknown>): Record<string, unknown> =>
  fields ? Object.fromEntries(Object.entries(view).filter(([key]) => fields.split(',').includes(key))) : view;
