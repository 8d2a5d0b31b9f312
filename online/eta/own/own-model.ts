// Time to complete = queue time + base time × exp(correction). docs/eta.md explains the parts.
import type { Request, Rule } from '../../../logs/rules/rule.js';
import { Z_95 } from '../../evidence/predict.js';
import { ErrorQuantiles, ErrorScale } from '../errors.js';
import type { Estimate, Model, Progress } from '../model.js';
import { taught } from '../timeline.js';
import { assumedStartUp, baseSeconds, type Costs, fitCosts, movingSeconds } from './base-time.js';
import { Committee } from './committee.js';
import { type Features, featuresOf } from './features.js';
import { Novelty } from './novelty.js';
import { type QueueForecast, QueueTime } from './queue-time.js';
import { ResidualFilter } from './residual-filter.js';
import type { Surface, SurfaceTime } from './surface.js';
import { type Expected, TimeLeft } from './time-left.js';

/** From a steady path to one whose load changes with every rule, and from a base that is right to one that is not. */
const TEMPERAMENTS = [0.002, 0.05, 1].flatMap((restlessness) =>
  [0.1, 10].map((shapeDoubt) => ({ restlessness, shapeDoubt })),
);
/** The mean absolute error in log time that is assumed of a path until its rules show their own. */
const FIRST_SCALE = 0.3;
/** A path with no rules may be under a load that its surface never met: one equal neighbour, at worst. */
const UNSEEN_LOAD = Math.LN2;

interface Forecast extends Expected {
  surface: SurfaceTime | null;
  features: Features;
  base: number;
  corrections: number[];
  queue: QueueForecast;
  /** The expected size of the error in log time. */
  scale: number;
}

/** Our model of one path, having learnt from its rules. */
export function ownModel(rules: readonly Rule[], surface: Surface): OwnModel {
  return taught(new OwnModel(surface, fitCosts(rules, surface)), rules);
}

export class OwnModel implements Model {
  private readonly filters = TEMPERAMENTS.map((temperament) => new ResidualFilter(temperament));
  private readonly committee = new Committee();
  private readonly queue = new QueueTime();
  private readonly scale = new ErrorScale(FIRST_SCALE);
  private readonly quantiles = new ErrorQuantiles();
  private readonly novelty = new Novelty();
  private readonly timeLeft = new TimeLeft();
  /** A rule is scored on what was forecast when it was made, since others may end while it runs. */
  private readonly open = new Map<Request, Forecast>();
  private rules = 0;

  constructor(
    private readonly surface: Surface,
    private readonly costs: Costs,
  ) {}

  created(request: Request): void {
    if (this.rules > 0) this.open.set(request, this.forecast(request));
  }

  finished(rule: Rule): void {
    const made = this.open.get(rule.request);
    this.open.delete(rule.request);
    const { base, features } = made ?? this.forecast(rule.request);
    const residual = Math.log(movingSeconds(rule) / base);
    if (made) {
      this.committee.score(made.corrections, residual);
      this.scale.add(Math.log(movingSeconds(rule) / made.movingSeconds));
      this.quantiles.add(Math.log(rule.seconds / (made.queueSeconds + made.movingSeconds)) / made.scale);
    }
    this.timeLeft.learn(rule, made ?? null);
    this.queue.learn(rule.queueSeconds, made?.queue);
    for (const filter of this.filters) filter.learn(features, residual);
    this.novelty.learn(rule, this.committee.combine(this.filters.map(({ level }) => level)));
    this.rules++;
  }

  predict(request: Request, progress?: Progress): Estimate | null {
    const forecast = this.open.get(request) ?? this.forecast(request);
    const isSupported = this.rules > 0 || forecast.surface?.supported === true;
    if (progress?.marks.length) return this.timeLeft.predict(request, progress, isSupported ? forecast : null);
    if (!isSupported) return null;
    const { queueSeconds, movingSeconds: moving } = forecast;
    const [low, high] = this.offsets(request, forecast);
    // With nothing done yet, the rule may still be queued, or its first files may be on their way.
    const at = (offset: number): number => {
      const seconds = Math.max((queueSeconds + moving) * Math.exp(offset), secondsAtCapacity(request));
      return progress ? Math.max(seconds, progress.elapsedSeconds + moving * Math.exp(offset)) : seconds;
    };
    return { seconds: at(0), lowSeconds: at(low), highSeconds: at(high) };
  }

  /** The parts of a prediction, for a person. */
  expected(request: Request): Expected {
    return this.forecast(request);
  }

  private forecast(request: Request): Forecast {
    const surface = this.surface(request);
    const costs = this.rules > 0 ? this.costs : this.firstCosts(request);
    const features = featuresOf(request);
    const base = baseSeconds(costs, request, surface);
    const corrections = this.filters.map((filter) => filter.predict(features));
    const factor = Math.exp(this.committee.combine(corrections));
    const moving = Math.max(base * factor, secondsAtCapacity(request));
    const queue = this.queue.forecast();
    const scale =
      Math.hypot(this.scale.value * moving, this.queue.scale.value * queue.seconds) / (moving + queue.seconds);
    const startUpSeconds = costs.startUpSeconds * factor;
    return {
      surface,
      features,
      base,
      corrections,
      queue,
      scale,
      queueSeconds: queue.seconds,
      startUpSeconds,
      movingSeconds: moving,
    };
  }

  private firstCosts({ rttMs }: Request): Costs {
    return this.costs.secondsPerByte > 0 ? this.costs : { ...this.costs, startUpSeconds: assumedStartUp(rttMs) };
  }

  /** The ends of the interval, in log time from the prediction. */
  private offsets(request: Request, { surface, scale }: Forecast): [low: number, high: number] {
    if (this.rules === 0 && surface) {
      const half = Z_95 * Math.hypot(surface.spread, surface.doubt);
      return [-half, Math.hypot(half, UNSEEN_LOAD)];
    }
    const unlike = this.novelty.ofShape(request);
    const shape = surface ? Math.min(Math.max(surface.doubt, unlike / 4), unlike) : unlike;
    const doubt = Z_95 * Math.hypot(shape, this.novelty.ofAge(request));
    const [low, high] = this.quantiles.points();
    return [-Math.hypot(low * scale, doubt), Math.hypot(high * scale, doubt)];
  }
}

const secondsAtCapacity = ({ bytes, bandwidthMbps }: Request): number =>
  bandwidthMbps ? (bytes * 8) / 1e6 / bandwidthMbps : 0;
