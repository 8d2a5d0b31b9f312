import { meanOf } from '../../../offline/statistics.js';
import type { ModelSummary } from '../../../online/forecast/compare/summary.js';
import { counted } from '../../../online/wording.js';
import { aligned, figure, percent } from '../../text/figures.js';

/** No newline at the end. */
export function formatComparison(models: ModelSummary[]): string {
  const scored = models.filter(({ cases }) => cases > 0);
  const steps = scored[0]?.leads.length ?? 1;
  const shownLeads = steps > 1 ? [1, steps] : [];
  const rootOf = (square?: number | null): string => figure(Math.sqrt(square ?? NaN));
  return [
    ...aligned([
      ['Model', 'RMS error', ...shownLeads.map((lead) => `${lead} ahead`), 'Mean absolute', 'In band', 'Wins'],
      ...scored.map(({ model, meanSquared, leads, wins }) => [
        model,
        rootOf(meanSquared),
        ...shownLeads.map((lead) => rootOf(leads[lead - 1]?.meanSquared)),
        figure(meanOf(leads, ({ meanAbsolute }) => meanAbsolute)),
        percent(meanOf(leads, ({ coverage }) => coverage)),
        String(wins),
      ]),
    ]),
    '',
    `Scored on ${counted(scored[0]?.cases ?? 0, 'random interval')}, up to ${counted(steps, 'step')} ahead.`,
    ...models.flatMap(({ model, refused, refusal }) =>
      refused > 0 ? `${model} was refused on ${counted(refused, 'interval')}: ${refusal}` : [],
    ),
  ].join('\n');
}
