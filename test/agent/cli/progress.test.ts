import { expect, it, onTestFinished, vi } from 'vitest';
import { openProgress } from '../../../agent/cli/progress.js';

/** What a run of this many seconds, reporting ten times a second, writes to standard error. */
function writtenIn(seconds, isTTY) {
  const written = [];
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  vi.spyOn(process, 'stderr', 'get').mockReturnValue({ isTTY, columns: 80, write: (text) => written.push(text) });
  vi.stubEnv('TERM', 'xterm');
  onTestFinished(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  });
  const progress = openProgress();
  for (let tenth = 1; tenth <= 10 * seconds; tenth++) {
    clock.mockReturnValue(100 * tenth);
    progress.show('Reading', tenth, 10 * seconds);
  }
  progress.clear();
  return written;
}

it('shows nothing in a short run', () => {
  expect(writtenIn(2, false)).toEqual([]);
});

it('writes a line now and then to a file', () => {
  expect(writtenIn(10, false)).toEqual(['Reading: 30% (3.0 s)\n', 'Reading: 80% (8.0 s)\n']);
});

it('redraws one line on a terminal, and leaves it clear', () => {
  const written = writtenIn(1, true);
  expect(written.slice(-2)).toEqual(['\r\x1b[KReading: 100% (1.0 s)', '\r\x1b[K']);
});
