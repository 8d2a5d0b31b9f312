import type { Request } from '../../../logs/rules/rule.js';
import { ErrorQuantiles, ErrorScale } from '../errors.js';
import { type Model, type PointModel, type Progress, progressAt, UNDER_WAY } from '../model.js';

/** The mean absolute error in log time that is assumed until the rules show their own. */
const FIRST_SCALE = 0.7;

/** The paper's models give one figure. This adds an interval from the model's own past errors. */
export function withInterval(model: PointModel): Model {
  const scale = new ErrorScale(FIRST_SCALE);
  const quantiles = new ErrorQuantiles();
  const open = new Map<Request, number | null>();
  const predict = (request: Request, progress?: Progress): number | null => {
    const seconds = progress || !open.has(request) ? model.predict(request, progress) : open.get(request);
    return seconds && seconds > 0 && Number.isFinite(seconds) ? seconds : null;
  };
  return {
    created(request) {
      open.set(request, predict(request));
      model.created?.(request);
    },
    finished(rule) {
      const progress = model.needsProgress ? progressAt(rule, UNDER_WAY) : null;
      const predicted = progress ? predict(rule.request, progress) : open.get(rule.request);
      open.delete(rule.request);
      if (predicted) {
        const error = Math.log(rule.seconds / predicted);
        quantiles.add(error / scale.value);
        scale.add(error);
      }
      model.finished(rule);
    },
    predict(request, progress) {
      const seconds = progress && !model.needsProgress ? null : predict(request, progress);
      if (seconds === null) return null;
      const [low, high] = quantiles.points();
      const at = (point: number) => Math.max(progress?.elapsedSeconds ?? 0, seconds * Math.exp(point * scale.value));
      return { seconds: at(0), lowSeconds: at(low), highSeconds: at(high) };
    },
  };
}
