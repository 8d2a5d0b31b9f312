import { writeFileAtomically } from '../../../logs/atomic-file.js';
import { InputError } from '../../../logs/input-error.js';
import { causeOf, isSystemError } from '../../../logs/system-error.js';
import type { ModelSummary } from '../../../online/forecast/compare/summary.js';
import { comparisonChart } from './comparison-chart.js';

export async function writeChart(file: string, models: ModelSummary[]): Promise<void> {
  await writeFileAtomically(file, comparisonChart(models)).catch((error) => {
    throw isSystemError(error) ? new InputError(`--chart: cannot write ${file}: ${causeOf(error)}`) : error;
  });
}
