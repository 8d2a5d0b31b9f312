// What generated production logs teach, and whether the band holds. Usage: npx tsx bench/scale/sparse.ts [SEED]
import { PRODUCTION_LOGS, tryProduction } from './production.js';

const seed = Number(process.argv[2] ?? 1);
const rows = Object.entries(PRODUCTION_LOGS).flatMap(([log, habits]) =>
  [10, 300].map((records) => {
    const figures = Object.entries(tryProduction(habits, { paths: 40, days: records, seed }));
    return { log, records, ...Object.fromEntries(figures.map(([name, value]) => [name, Number(value.toFixed(2))])) };
  }),
);
console.table(rows);
