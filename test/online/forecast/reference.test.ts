import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readSeries } from '../../../bench/forecast/real-series.js';
import { fit } from '../../../online/forecast/fit.js';
import { describeWithSharedData, sharedData } from '../../support/requirements.js';

const series = (name) => readSeries(join(sharedData, 'series'), name);
const near = (value) => expect.closeTo(value, 3);

describeWithSharedData('the reference fits', () => {
  it.each([
    ['AR(1)', { ar: [near(0.5739)], mean: near(2.4133), variance: near(0.1975) }],
    ['AR(3)', { ar: [0.6448, -0.0634, -0.2198].map(near) }],
    ['ARMA(1,1)', { ar: [near(0.4522)], ma: [near(0.1982)], mean: near(2.4101), variance: near(0.1923) }],
  ])("meets R's %s of lh", (model, expected) => {
    expect(fit(model, series('lh')).model).toMatchObject(expected);
  });

  it('meets the exact ARFIMA likelihood of lh, as bench/forecast/reference.py computes it', () => {
    expect(fit('ARFIMA(0,d,0)', series('lh')).model.d).toBeCloseTo(0.411, 2);
  });

  it("finds the Nile's long memory", () => {
    expect(Math.abs(fit('ARFIMA(0,d,0)', series('NileMin')).model.d - 0.4)).toBeLessThan(0.01);
  });
});
