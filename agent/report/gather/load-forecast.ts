import type { HistoryEvidence } from '../../../online/evidence.js';
import type { LoadForecast } from '../model.js';
import { DAY_MS } from '../wording.js';

const STEP_MS = DAY_MS / 48;
const STEPS = 96;
/** After so long without a transfer, a forecast from today would be a flat line. */
const IDLE_MS = 30 * DAY_MS;

/** The next two days at the overall best setting. Null where the path's load is not followed. */
export function loadForecast(history: HistoryEvidence, now: number): LoadForecast | null {
  const { overall, newestAt = now } = history;
  const isOld = now - newestAt > IDLE_MS;
  const percent = (mbps: number) => Math.round((100 * mbps) / overall.predict(overall.optimum).mbps);
  const points: LoadForecast['points'] = [];
  for (let step = 0; step <= STEPS; step++) {
    const at = (isOld ? newestAt : now) + step * STEP_MS;
    const forecast = history.forecastAt(at);
    if (!forecast) return null;
    const { mbps, lowMbps, highMbps } = forecast.predict(overall.optimum);
    points.push([at, percent(mbps), percent(lowMbps), percent(highMbps), forecast.earned]);
  }
  return { isOld, points };
}
