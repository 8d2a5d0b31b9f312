import type { Setting } from '../../logs/record.js';
import type { Surface } from '../../offline/knowledge.js';
import type { Limits } from '../limits.js';
import type { Match } from './estimate-match.js';
import { optimumOf, optimumOfLevel } from './optimum.js';
import { type Prediction, predict } from './predict.js';

export interface Level {
  /** The fraction of the history that ran at this level. */
  share: number;
  /** Within the limits. */
  readonly optimum: Setting;
  predict(setting: Setting): Prediction;
}

/** The transfer that the levels of a match answer for. */
export interface Transfer {
  match: Match;
  limits: Limits;
  heuristic: Setting;
  files: number;
}

/** A class, as an object literal with a getter is slow to make. */
export class MatchedLevel implements Level {
  #optimum: Setting | undefined;

  /** Without `overall`, it is the overall level itself. */
  constructor(
    private readonly transfer: Transfer,
    private readonly surface: Surface,
    readonly share: number,
    private readonly overall?: Level,
  ) {}

  /** Found on first use, since a recommendation needs only the overall one. */
  get optimum(): Setting {
    if (this.#optimum) return this.#optimum;
    const { match, limits, heuristic } = this.transfer;
    const own = optimumOf(match, this.surface, limits, heuristic);
    this.#optimum = this.overall ? optimumOfLevel(match, this.surface, own, this.overall.optimum) : own;
    return this.#optimum;
  }

  readonly predict = ({ cc, p, pp }: Setting): Prediction =>
    predict(this.transfer.match, this.surface, { cc: Math.min(cc, this.transfer.files), p, pp });
}
