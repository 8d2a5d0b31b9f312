import { sameSetting } from '../../../online/limits.js';
import { describeLink, type Ends, linkKey } from '../../../online/network/network.js';
import { now } from '../../copy/clock.js';
import type { CopyDecision } from '../../copy/types.js';
import { messageOf } from '../../message-of.js';
import { redact } from '../../secrets.js';
import type { ExecuteOptions, ExecuteResult, Replanning } from './types.js';

/** What an execution tells of itself. Every text passes through here, and loses its secrets. */
export class Account {
  readonly decisions: ExecuteResult['decisions'] = [];
  readonly replans: Replanning[] = [];
  private readonly settings = new Map<string, CopyDecision>();
  private readonly startedAt = now();

  constructor(
    private readonly listeners: ExecuteOptions,
    private readonly secrets: readonly string[],
  ) {}

  get seconds(): number {
    return Math.round((now() - this.startedAt) * 1000) / 1000;
  }

  /** A link runs many copies, and each announces its setting. Only a change is news. */
  decided(link: Ends, decision: CopyDecision): void {
    const last = this.settings.get(linkKey(link));
    this.settings.set(linkKey(link), decision);
    if (last && sameSetting(last, decision)) return;
    const timed = { ...decision, atSeconds: this.seconds };
    this.decisions.push({ ...link, ...timed });
    this.listeners.onDecision?.({ ...timed, reason: `${describeLink(link)}: ${decision.reason}` });
  }

  replanned(reason: string, files: number, secondsLeft: number): void {
    const replanning = { atSeconds: this.seconds, reason: this.worded(reason), files, secondsLeft };
    this.replans.push(replanning);
    this.listeners.onReplan?.(replanning);
  }

  warn(message: string): void {
    this.listeners.onWarning?.(this.worded(message));
  }

  worded(problem: unknown): string {
    return redact(messageOf(problem), this.secrets);
  }
}
