import { expect, it } from 'vitest';
import { Timesheet } from '../../../../agent/copy/service/timesheet.js';

const [narrow, wide] = [2, 4].map((cc) => ({ cc, p: 1, pp: 0 }));
const timing = (setting, seconds = 2) => ({ setting, start: 1000, bytes: 1e6, seconds });

it('reads a setting once every channel has finished a file of its own', () => {
  const sheet = new Timesheet(expect.unreachable);
  sheet.add(timing(narrow, 10), narrow);
  expect(sheet.read(3)).toBeNull();
  sheet.add(timing(narrow, 50), wide);
  sheet.add(timing(null, 50), wide);
  for (let file = 0; file < 4; file++) sheet.add(timing(wide), wide);
  expect(sheet.read(3)).toEqual({ setting: wide, bytesPerSecond: 5e5, seconds: 8 });
  expect(sheet.read(3)).toBeNull();
});

it('records each stretch at one setting, and no scrap at the end', () => {
  const records = [];
  const sheet = new Timesheet((record) => records.push(record));
  for (const setting of [narrow, narrow, narrow, wide]) sheet.add(timing(setting), setting);
  sheet.finish();
  expect(records).toEqual([{ ...narrow, start: 1000, files: 3, bytes: 3e6, durationSeconds: 6, throughputMbps: 4 }]);
});
