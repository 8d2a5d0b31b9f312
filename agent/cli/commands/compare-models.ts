import { type Command, InvalidArgumentError } from 'commander';
import type { ComparisonPlan } from '../../../online/forecast/compare/cases.js';
import { parseChartName, parseNumber } from '../../text/values.js';
import { type GlobalOptions, print, tell } from '../output.js';

type Options = GlobalOptions & Partial<ComparisonPlan> & { column?: string; chart?: string; workers?: number };

const HELP = `
Each model is fitted to the same random stretches of the series, and tested on what follows each.

Example:
  xfertune compare-models load.csv --models LAST 'AR(16)' 'ARMA(1,1)' --steps 30 --chart models.svg`;

export function addCompareModels(program: Command): void {
  program
    .command('compare-models')
    .description('find which forecasting models predict a series best')
    .argument('<file>', 'the series, as for forecast')
    .option('--models <spec...>', 'the models to compare (default: those that auto chooses among)')
    .option('--column <name|n>', 'the column of values, where there are several')
    .option('--steps <n>', 'how far ahead to predict', parseNumber, 10)
    .option('--intervals <n>', 'how many stretches to try (default: 30)', parseNumber)
    .option('--fit-length <min-max>', 'how many values a fit is given', parseLengths)
    .option('--test-length <min-max>', 'how many values it is tested on', parseLengths)
    .option('--seed <n>', 'chooses the stretches (default: 1)', parseNumber)
    .option('--workers <n>', 'how many threads to use (default: one a core, up to 4)', parseNumber)
    .option('--chart <file.svg>', 'also draw the errors', parseChartName)
    .addHelpText('after', HELP)
    .action(async (file: string, _, command: Command) => {
      const options = command.optsWithGlobals<Options>();
      const { readSeries } = await import('../../../logs/series/read-series.js');
      const { CANDIDATES } = await import('../../../online/forecast/auto.js');
      const { compareModels } = await import('../../forecast/compare/compare.js');
      const { formatComparison } = await import('../../forecast/compare/comparison-table.js');
      const { values } = await readSeries(file, { column: options.column, onWarning: tell });
      const models = await compareModels(values, { models: CANDIDATES, ...options });
      print(options, { models }, () => formatComparison(models));
      if (!options.chart) return;
      const { comparisonChart } = await import('../../forecast/compare/comparison-chart.js');
      await (await import('../../chart/write-chart.js')).writeChart(options.chart, comparisonChart(models));
    });
}

function parseLengths(text: string): [number, number] {
  const [, least, most = least] = /^\s*(\d+)\s*(?:-\s*(\d+)\s*)?$/.exec(text) ?? [];
  if (!least) throw new InvalidArgumentError('Expected a number of values, or a range such as 300-600.');
  return [Number(least), Number(most)];
}
