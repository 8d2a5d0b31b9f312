import * as Plot from '@observablehq/plot';
import type { LinkReport } from '../../model.js';
import { fileSize, many, whole } from '../../wording.js';
import { type Chart, key } from '../figure.js';

/** The mean file sizes of a link's transfers, and the clusters that were made of them. */
export function fileSizes({ sizes, history }: LinkReport): Chart {
  const clusters = history.clusters.filter(({ fileBytes }) => fileBytes !== null);
  const all = sizes.map(([bytes]) => bytes);
  const [from, to] = [Math.floor(Math.log10(Math.min(...all) / 1.5)), Math.ceil(Math.log10(1.5 * Math.max(...all)))];
  const bars = { x: ([bytes]: number[]) => bytes, y: ([, transfers]: number[]) => transfers };
  const describe = ([bytes, transfers]: [number, number]) => `${fileSize(bytes)}\n${many(transfers, 'transfer')}`;
  return {
    title: `${many(clusters.length, 'cluster')} of file size`,
    caption: 'Transfers are grouped by their mean file size. Each cluster has surfaces of its own.',
    height: 220,
    legend: [key('bar', 'Transfers'), key('dashed', 'Middle of a cluster')],
    plot(width) {
      const stride = Math.ceil((64 * (to - from)) / (width - 64));
      const ticks = Array.from({ length: Math.floor((to - from) / stride) + 1 }, (_, at) => 10 ** (from + at * stride));
      return {
        marginRight: 24,
        x: {
          type: 'log',
          domain: [10 ** from, 10 ** to],
          ticks,
          tickFormat: fileSize,
          label: 'Mean file size',
          labelAnchor: 'center',
          labelArrow: 'none',
        },
        y: {
          nice: true,
          grid: true,
          ticks: 4,
          tickFormat: (count) => (count % 1 ? '' : whole(count)),
          label: 'Transfers',
          labelArrow: 'none',
        },
        marks: [
          Plot.ruleX(clusters, { x: 'fileBytes', stroke: 'var(--star)', strokeWidth: 1.5, strokeDasharray: '4 3' }),
          Plot.ruleX(sizes, { ...bars, stroke: 'var(--line)', strokeWidth: Math.min(8, width / (18 * (to - from))) }),
          Plot.tip(sizes, Plot.pointerX({ ...bars, title: describe })),
        ],
      };
    },
    numbers: () => ({
      columns: ['Cluster', 'Transfers', 'Settings', 'Load levels'],
      rows: history.clusters.map((one) => [fileSize(one.fileBytes), one.records, one.settings, one.levels.length || 1]),
    }),
  };
}
