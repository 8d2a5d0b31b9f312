import { InputError } from '../../logs/input-error.js';
import { type Forecast, type ForecastOptions, forecast } from '../forecast/forecast.js';

export type ForecastJob = ForecastOptions & { values: Float64Array };

/** The worker starts here. An error would lose its class on the way back, so a refusal is a result. */
export default function runForecast(job: ForecastJob): Forecast | { refusal: string } {
  try {
    return forecast({ values: job.values, clock: null }, job);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message };
  }
}
