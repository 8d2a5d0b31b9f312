import { clamp } from '../../offline/statistics.js';
import type { ResidualTests, TestResult } from '../../online/forecast/evaluate/residual-tests.js';
import { counted } from '../../online/wording.js';
import { aligned, figure, percent } from '../text/figures.js';
import type { Forecast } from './forecast.js';

/** The model, its predictions with their bands, and its errors if they were measured. No newline at the end. */
export function formatForecast({ name, model, values, missing, predictions, evaluation }: Forecast): string {
  const terms = Object.entries(model)
    .map(([term, numbers]) => [term, ...[numbers].flat().map((number) => figure(number))])
    .filter(([term, first]) => first !== undefined && !(term === 'd' && model.d === 0));
  // Enough decimals to show three digits of the narrowest band, whatever the level.
  const deviation = Math.sqrt(predictions[0]?.variance ?? 0);
  const decimals = clamp(2 - Math.floor(Math.log10(deviation)), 0, 20);
  const shown = (value: number): string => (decimals > 10 ? figure(value, 12) : value.toFixed(decimals));
  const hasTimes = predictions[0]?.time !== undefined;
  return [
    `${name}, fitted to ${counted(values - missing, 'value')}${missing > 0 ? ` with ${missing} missing` : ''}`,
    terms.map((term) => term.join(' ')).join(', '),
    '',
    ...aligned([
      ['Step', ...(hasTimes ? ['Time'] : []), 'Forecast', '95% low', '95% high'],
      ...predictions.map(({ time, value, low, high }, ahead) => [
        String(ahead + 1),
        ...(time ? [time.replace('.000Z', 'Z')] : []),
        ...[value, low, high].map(shown),
      ]),
    ]),
    ...(evaluation ? describeErrors(evaluation) : []),
  ].join('\n');
}

function describeErrors({ fitLength, testLength, leads, residuals }: NonNullable<Forecast['evaluation']>): string[] {
  return [
    '',
    `Errors on the last ${testLength} values, after a fit to the ${fitLength} before them:`,
    ...aligned([
      ['Lead', 'Count', 'Mean', 'Mean absolute', 'RMS', 'Expected RMS', 'In band'],
      ...leads.map(({ lead, count, mean, meanAbsolute, meanSquared, expectedSquared, coverage }) => [
        String(lead),
        String(count),
        ...[mean, meanAbsolute, Math.sqrt(meanSquared), Math.sqrt(expectedSquared)].map((error) => figure(error)),
        percent(coverage),
      ]),
    ]),
    '',
    ...(residuals ? describeTests(residuals) : ['The errors are too few, or too alike, to test.']),
  ];
}

function describeTests(tests: ResidualTests): string[] {
  const chance = ({ p }: TestResult): string => (p < 0.001 ? 'p < 0.001' : `p = ${p.toFixed(3)}`);
  return [
    `The last ${tests.count} errors one step ahead:`,
    `  Independent: ${tests.independent ? 'yes' : 'no'} (portmanteau ${chance(tests.portmanteau)}, turning points ${chance(tests.turningPoints)}, signs ${chance(tests.signs)}; ${percent(tests.significantAutocorrelations)} of autocorrelations are significant)`,
    `  Normal: ${tests.normal ? 'yes' : 'no'} (R² of the quantile plot ${tests.normalR2.toFixed(3)})`,
  ];
}
