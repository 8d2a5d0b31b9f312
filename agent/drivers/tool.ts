import type { Setting } from '../../logs/record.js';
import type { AnyDriver, DriverOptions } from './driver.js';

/** What can be said of a transfer tool without starting it. */
export interface Tool {
  name: string;
  /** The schemes of the locations that it reads, and of those that it writes. */
  sources: string[];
  destinations: string[];
  /** The knobs to recommend. A driver, which has met both ends, may know better. */
  knobs(transfer: Outline): (keyof Setting)[];
  /** A setting as the tool's own flags. */
  flags(setting: Setting, transfer?: Outline): string[];
  /** Drivers load on demand, which keeps `recommend` quick to start. */
  load(): Promise<(options: DriverOptions) => Promise<AnyDriver>>;
}

/** What a user has said of a transfer. An endpoint's bare name has no scheme. */
export interface Outline {
  sourceScheme?: string;
  destinationScheme?: string;
  /** The mean file size. */
  fileBytes?: number;
}

export const isLocalCopy = ({ sourceScheme, destinationScheme }: Outline): boolean =>
  sourceScheme === 'file' && destinationScheme === 'file';
