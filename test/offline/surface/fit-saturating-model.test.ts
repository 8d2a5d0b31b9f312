import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fitSaturatingModel } from '../../../offline/surface/fit-saturating-model.js';
import { modelLogMbps } from '../../../offline/surface/saturating-model.js';
import { GRID, numberIn, QUICK } from '../histories.js';

it('predicts the settings that it was not shown, on slow links and fast ones', () => {
  fc.assert(
    fc.property(numberIn(1, 5), numberIn(2, 60), numberIn(0.05, 5), (digits, streamsToFill, requestCost) => {
      const capacityMbps = 10 ** digits;
      const perStream = streamsToFill / capacityMbps;
      const truth = {
        perStream,
        perRequest: requestCost * perStream,
        perFile: perStream / 5,
        capacityMbps,
        overloadStreams: 900,
        sharpness: 2,
      };
      const shown = GRID.filter((_, index) => index % 2 === 0);
      const model = fitSaturatingModel(
        shown.map((setting) => ({ setting, logMbps: modelLogMbps(truth, setting), count: 3 })),
      );
      const errors = GRID.map((setting) => Math.abs(modelLogMbps(model, setting) - modelLogMbps(truth, setting)));
      expect(Math.max(...errors)).toBeLessThan(0.1);
    }),
    QUICK,
  );
});
