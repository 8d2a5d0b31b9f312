import type { Command } from 'commander';
import type { ForecastOptions } from '../../forecast/forecast.js';
import { parseNumber } from '../../text/values.js';
import { type GlobalOptions, print, tell } from '../output.js';

const HELP = `
FILE holds one number a line, or a table with or without a header and times; - is standard input.
Models: auto, MEAN, LAST, BM(p), AR(p), MA(q), ARMA(p,q), ARIMA(p,d,q), ARFIMA(p,d,q), REFIT(MODEL).

Examples:
  xfertune forecast load.csv --model 'ARMA(1,1)' --steps 5
  xfertune forecast hosts.csv --column net_in --evaluate`;

export function addForecast(program: Command): void {
  program
    .command('forecast')
    .description('predict the next values of a series, with 95% bands')
    .argument('<file>', 'the series')
    .option('--model <spec>', 'the model to fit', 'auto')
    .option('--steps <n>', 'how many values to predict', parseNumber, 10)
    .option('--column <name|n>', 'the column of values, where there are several')
    .option('--evaluate', 'also show the error by lead time on the last third, and test the residuals')
    .addHelpText('after', HELP)
    .action(async (file: string, _, command: Command) => {
      const options = command.optsWithGlobals<GlobalOptions & ForecastOptions & { column?: string }>();
      // Before a slow pipe is waited for.
      (await import('../../../online/forecast/spec.js')).parseSpec(options.model);
      (await import('../../../online/forecast/limits.js')).checkSteps(options.steps);
      const { readSeries } = await import('../../../logs/series/read-series.js');
      const { forecast } = await import('../../forecast/forecast.js');
      const { formatForecast } = await import('../../forecast/forecast-table.js');
      const result = forecast(await readSeries(file, { column: options.column, onWarning: tell }), options);
      if (!result.converged) tell(`The fit of ${result.name} stopped at its limit of work. Try a smaller model.`);
      print(options, result, formatForecast);
    });
}
