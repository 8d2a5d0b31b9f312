import { TransferError } from '../../drivers/transfer-error.js';
import { now } from '../clock.js';
import type { BatchRun } from './batch-run.js';
import type { FlowContext } from './context.js';

/** Listens for a flow's signs of life, and cuts its batches off when there are none. */
export class Watchdog {
  private lastSignOfLife = now();

  constructor(private readonly context: Pick<FlowContext, 'route' | 'stallSeconds'>) {}

  heard(bytes: number): void {
    const { service, patience } = this.context.route;
    this.lastSignOfLife = now();
    // A service shows no bytes until a file ends, and a few bad files must not stop the long ones beside them.
    if (bytes > 0 || service) patience.succeeded();
  }

  check(moving: readonly BatchRun[]): void {
    const { route, stallSeconds } = this.context;
    // A service may queue files for hours, and has time limits of its own.
    const isExcused = moving.length === 0 || route.patience.paused || route.service || route.cap?.isHolding;
    if (isExcused) this.lastSignOfLife = now();
    if (now() - this.lastSignOfLife <= stallSeconds) return;
    for (const run of moving) run.abort(new TransferError('transient', `nothing moved for ${stallSeconds} s`));
  }
}
