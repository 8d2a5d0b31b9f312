import { createRequire } from 'node:module';
import { Command } from 'commander';
import { redact } from '../secrets.js';
import { addAnalyze } from './commands/analyze.js';
import { addBacktest } from './commands/backtest.js';
import { addCalibrate } from './commands/calibrate.js';
import { addCompareModels } from './commands/compare-models.js';
import { addCopy } from './commands/copy.js';
import { addEta } from './commands/eta.js';
import { addEvaluate } from './commands/evaluate.js';
import { addExport } from './commands/export.js';
import { addForecast } from './commands/forecast.js';
import { addIngest } from './commands/ingest.js';
import { addNightly } from './commands/nightly.js';
import { addPlan } from './commands/plan.js';
import { addRecommend } from './commands/recommend.js';
import { addReport } from './commands/report.js';
import { addSchedule } from './commands/schedule.js';
import { addSense } from './commands/sense.js';
import { addServe } from './commands/serve.js';
import { addShare } from './commands/share.js';
import { addStream } from './commands/stream.js';
import { configure } from './configure.js';

const OVERVIEW = `
Getting started:
  xfertune ingest transfers.csv     read a log (optional: copies learn by themselves too)
  xfertune analyze                  learn from it
  xfertune copy SRC/ DST/           move files with what was learnt

Exit status: 0 done, 1 some work failed, 2 bad usage or input, 130 interrupted.`;

/** Each command imports what it needs only when it runs, so that none pays for another's libraries. */
export function createProgram(toolFlags: string[]): Command {
  const { version } = createRequire(import.meta.url)('xfertune/package.json');
  const program = new Command('xfertune')
    .description('Makes bulk data transfers fast without hand-tuning.')
    .version(version)
    .option('--home <dir>', 'where state lives (default: $XFERTUNE_HOME, else the XDG data directory)')
    .option(
      '--config <file>',
      "the site's configuration, or none (default: $XFERTUNE_CONFIG, else xfertune/config.yaml in ~/.config or /etc)",
    )
    .option('--json', 'print one JSON document on standard output')
    .configureHelp({ showGlobalOptions: true })
    // A mistyped option may be meant for the tool, and hold a secret.
    .configureOutput({
      outputError: (text, write) => write(redact(text).replace(/(unknown option '(?:--[^=']*|-[^-']))[^\n]*'/, "$1'")),
    })
    .showHelpAfterError('(add --help for usage)')
    .addHelpText('after', OVERVIEW)
    .hook('preAction', configure)
    .exitOverride();
  addIngest(program);
  addAnalyze(program);
  addRecommend(program);
  addEta(program);
  addCopy(program, toolFlags);
  addCalibrate(program, toolFlags);
  addPlan(program, toolFlags);
  addShare(program, toolFlags);
  addEvaluate(program);
  addBacktest(program);
  addExport(program);
  addReport(program);
  addNightly(program);
  addSchedule(program);
  addServe(program);
  addForecast(program);
  addCompareModels(program);
  addSense(program);
  addStream(program);
  return program;
}
