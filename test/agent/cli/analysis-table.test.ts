import { expect, it } from 'vitest';
import { formatAnalysis } from '../../../agent/cli/analysis-table.js';
import { summarize } from '../../../offline/summary.js';
import { train } from '../../../offline/train.js';
import { record } from '../../offline/histories.js';

const tableOf = (records) => formatAnalysis(summarize(train(records)));

it('shows each cluster under its path, and what was left out', () => {
  expect(tableOf([record({ tool: 'http' }), record({ tool: 'http', cc: null })]).split('\n')).toEqual([
    'a.example.org -> b.example.net (http, 1000 Mbps, 40 ms)',
    '  File size  Records  Settings  Load levels  Best cc  p  pp  Throughput',
    '      10 MB        1  1 (thin)            1        8  2   4    500 Mbps',
    '',
    'Analysed 2 records into 1 cluster.',
    'Left out, as outdated or for want of a setting: 1 record.',
    'Too few settings were tried in 1 thin cluster; "xfertune copy" and "xfertune calibrate" try more.',
  ]);
});

it('says how to get records when there are none', () => {
  expect(tableOf([])).toContain('xfertune ingest');
});
