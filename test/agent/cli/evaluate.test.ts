import { expect, it, onTestFinished, vi } from 'vitest';
import { createProgram } from '../../../agent/cli/program.js';
import { InputError } from '../../../logs/input-error.js';
import { LAB_SWEEP } from '../../offline/histories.js';

const LOGS = ['--train', LAB_SWEEP, '--test', LAB_SWEEP];

async function evaluate(...args) {
  const written = { stdout: '', stderr: '' };
  for (const stream of Object.keys(written)) {
    const spy = vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      written[stream] += text;
      return true;
    });
    onTestFinished(() => spy.mockRestore());
  }
  await createProgram([]).parseAsync(['evaluate', ...args], { from: 'user' });
  return written;
}

it('prints one JSON document, and warns that it was tested on what it learnt', async () => {
  const { stdout, stderr } = await evaluate(...LOGS, '--duration', '30s', '--json');
  const { policies, accuracy, bandCoverage } = JSON.parse(stdout);
  expect(policies).toHaveLength(12);
  expect(policies[0]).toEqual({ name: 'xfertune', fractionOfBest: expect.any(Number), streams: expect.any(Number) });
  expect(Math.min(accuracy, bandCoverage)).toBeGreaterThan(0.5);
  expect(stderr).toContain('also hold 306 test rows');
});

it('prints a table that labels reimplementations', async () => {
  const { stdout } = await evaluate(...LOGS, '--duration', '30s');
  expect(stdout).toMatch(/^HARP \(reimplementation\) +0\.\d{3} +\d+$/m);
  expect(stdout).toContain('Replayed 3 datasets from 306 rows');
});

it.each([
  [['--train', LAB_SWEEP, '--test', 'no-such.csv']],
  [[...LOGS, '--duration', '0']],
  [[...LOGS, '--seed', '1.5']],
])('takes %j as bad input', async (args) => {
  await expect(evaluate(...args)).rejects.toThrow(InputError);
});
