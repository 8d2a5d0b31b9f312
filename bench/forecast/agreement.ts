// Compares fits of real series with R's published figures, with statsmodels, and with the exact ARFIMA likelihood.
import { fit } from '../../online/forecast/fit.js';
import type { Predictor } from '../../online/forecast/predictor.js';
import { readSeries } from './real-series.js';
import { type Answer, askReference } from './reference.js';

const FOLDER = process.argv[2] ?? '../shared/data/series';
const STEPS = 10;
const R_ON_LH = { 'AR(1)': [0.5739], 'AR(3)': [0.6448, -0.0634, -0.2198], 'ARMA(1,1)': [0.4522, 0.1982] };
const ORDERS = [
  [1, 0, 0],
  [4, 0, 0],
  [0, 0, 2],
  [1, 0, 1],
  [2, 0, 2],
  [0, 1, 1],
  [1, 1, 1],
];
const SERIES = [
  ...['lh', 'NileMin', 'ethernetTraffic', 'ec2_cpu_utilization_5f5533', 'ec2_network_in_5abac7'].map((name) => ({
    name,
    values: [...readSeries(FOLDER, name)],
  })),
  { name: 'alibaba-day1', values: [...readSeries(FOLDER, 'alibaba-day1', 'cpu_util_percent')] },
];

const coefficientsOf = ({ model }: Predictor) => [...model.ar, ...model.ma];
const furthest = (ours: number[], theirs: number[], unitOf = (_theirs: number) => 1) =>
  Number(Math.max(...theirs.map((value, i) => Math.abs(((ours[i] ?? NaN) - value) / unitOf(value)))).toFixed(4));

function forecastGaps(predictor: Predictor, answer: Answer) {
  const predictions = predictor.predict(STEPS);
  const gapIn = (key: 'value' | 'variance', theirs: number[]) =>
    furthest(
      predictions.map((prediction) => prediction[key]),
      theirs,
      Math.abs,
    );
  return { forecasts: gapIn('value', answer.values), variances: gapIn('variance', answer.variances) };
}

console.table(
  Object.entries(R_ON_LH).map(([model, theirs]) => ({
    model,
    fromR: furthest(coefficientsOf(fit(model, SERIES[0]?.values ?? [])), theirs),
  })),
);

async function compareWithStatsmodels(all: typeof SERIES): Promise<void> {
  const fits = all.flatMap(({ name, values }) =>
    ORDERS.map((order) => ({ name, values, order, predictor: fit(`ARIMA(${order})`, values) })),
  );
  const answers = await askReference(
    fits.map(({ values, order, predictor }) => ({ values, order, steps: STEPS, ours: predictor.model })),
  );
  const rows = fits.map(({ name, predictor }, index) => {
    const answer = answers[index] as Answer;
    const coefficients = furthest(coefficientsOf(predictor), answer.coefficients ?? []);
    const { forecasts, variances } = forecastGaps(predictor, answer);
    const agrees = coefficients <= 0.01 && forecasts <= 0.02 && variances <= 0.02;
    const advantage = Number(answer.advantage?.toFixed(3));
    return { name, model: predictor.name, coefficients, forecasts, variances, advantage, agrees };
  });
  console.table(rows);
  const others = rows.filter(({ agrees }) => !agrees);
  console.log(`${rows.length - others.length} of ${rows.length} agree with statsmodels.`);
  console.log(`Of the others, ours is the likelier in ${others.filter(({ advantage }) => advantage > 0).length}.`);
}

function inDeviations(values: number[]): number[] {
  const deviation = Math.sqrt(fit('MEAN', values).model.variance);
  return values.map((value) => value / deviation);
}

console.log('The series as they are');
await compareWithStatsmodels(SERIES);
console.log("Each divided by its deviation, since statsmodels' search stops early on large values");
await compareWithStatsmodels(SERIES.map(({ name, values }) => ({ name, values: inDeviations(values) })));

const exact = await askReference(SERIES.map(({ values }) => ({ values, steps: STEPS })));
console.table(
  SERIES.map(({ name, values }, index) => {
    const predictor = fit('ARFIMA(0,d,0)', values);
    const answer = exact[index] as Answer;
    return { name, d: predictor.model.d.toFixed(3), exact: answer.d?.toFixed(3), ...forecastGaps(predictor, answer) };
  }),
);
