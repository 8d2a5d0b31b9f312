import type { AnyDriver, Destination, Service, Source, Stat } from '../drivers/driver.js';
import { asTransferError, TransferError } from '../drivers/transfer-error.js';
import { displayed, parentOf } from '../location.js';
import type { RateCap } from './cap/rate-cap.js';
import { FileJob } from './file-job.js';
import type { Patience } from './patience.js';
import type { CopyFailure } from './types.js';

/** How many look-ups to have under way. Drivers pipeline or ration them as their servers allow. */
export const LOOKUPS_AT_ONCE = 512;

/** The part of a copy that runs between one source and one destination endpoint. */
export class Route {
  files: FileJob[] = [];
  /** Destination folders to make, empty ones included. */
  readonly folders = new Set<string>();
  /** What could not be listed or made, and so has no FileJob to carry its error. */
  readonly failures: CopyFailure[] = [];
  private readonly sharedFolders = new Map<string, string>();

  constructor(
    readonly tool: string,
    readonly driver: AnyDriver,
    /** The origins of the two ends. */
    readonly source: string,
    readonly destination: string,
    readonly patience: Patience,
    /** Shared by all the routes of a copy. */
    readonly cap?: RateCap,
  ) {}

  /** What takes the files over, unless the copy loop itself stages and checks them. */
  get service(): Service | null {
    return 'service' in this.driver ? this.driver.service : null;
  }

  /** The destination's files, which are out of reach behind a service. */
  get storage(): Destination {
    if ('destination' in this.driver) return this.driver.destination;
    throw new TransferError('unsupported', `${this.tool} cannot look at or remove files at the destination`);
  }

  /** Makes a job, without adding it. */
  newFile(source: string, destination: string): FileJob {
    const [sourceFolder, sourceName] = this.split(source);
    const [destinationFolder, destinationName] = this.split(destination);
    const name = destinationName === sourceName ? sourceName : destinationName;
    return new FileJob(sourceFolder, sourceName, destinationFolder, name);
  }

  fail(url: string, error: unknown): void {
    this.failures.push({ path: displayed(url), error: asTransferError(error).message });
  }

  /** Runs a step at the source, again if its failure may pass. */
  atSource<T>(step: (source: Source) => Promise<T>): Promise<T> {
    return this.patience.persist('source', () => step(this.driver.source));
  }

  atDestination<T>(step: (destination: Destination) => Promise<T>): Promise<T> {
    return this.patience.persist('destination', () => step(this.storage));
  }

  statSource(url: string): Promise<Stat> {
    return this.atSource((source) => source.stat(url));
  }

  /** Null when nothing is there. */
  async statDestination(url: string): Promise<Stat | null> {
    try {
      return await this.atDestination((destination) => destination.stat(url));
    } catch (error) {
      if (asTransferError(error).kind === 'missing') return null;
      throw error;
    }
  }

  private split(url: string): [folder: string, name: string] {
    const parent = parentOf(url);
    let folder = this.sharedFolders.get(parent);
    if (folder === undefined) {
      folder = detached(parent);
      this.sharedFolders.set(folder, folder);
    }
    return [folder, detached(url.slice(parent.length))];
  }
}

// A slice keeps the whole string that it was cut from alive.
const detached = (slice: string): string => Buffer.from(slice).toString();
