import { PALETTE, writeChart } from '../support/chart.js';
import { DRIFT, type Drift } from './experiments.js';
import type { Protocol } from './lab.js';
import { mbpsBetween } from './traces.js';

export interface Score {
  scenario: string;
  name: string;
  mbps: number;
  /** The median, least and most of its runs, as shares of the best swept peer. */
  ratio: number;
  low: number;
  high: number;
  note: string;
}

const TITLES: Record<Protocol, string> = { gridftp: 'GridFTP', http: 'HTTP' };
const SMOOTHING_SECONDS = 3;

export async function drawContests(scores: Score[]): Promise<void> {
  for (const [protocol, title] of Object.entries(TITLES)) {
    const values = scores
      .filter(({ scenario }) => scenario.startsWith(`${protocol}-`))
      .map((score) => ({
        ...score,
        scenario: score.scenario.split('-').slice(1).join(', '),
        ours: score.name.startsWith('xfertune'),
      }));
    if (values.length === 0) continue;
    await writeChart(`lab-${protocol}`, {
      title: { text: `${title} on the emulated WAN`, subtitle: 'Bars are medians; lines span the runs.' },
      data: { values },
      facet: {
        row: {
          field: 'scenario',
          sort: null,
          title: null,
          header: {
            labelAngle: 0,
            labelOrient: 'top',
            labelAnchor: 'start',
            labelFontSize: 13,
            labelFontWeight: 'bold',
            labelPadding: 2,
          },
        },
      },
      spacing: 8,
      resolve: { scale: { y: 'independent' } },
      spec: {
        width: 420,
        height: { step: 17 },
        encoding: { y: { field: 'name', type: 'nominal', sort: null, title: null } },
        layer: [
          {
            mark: 'bar',
            encoding: {
              x: {
                field: 'ratio',
                type: 'quantitative',
                title: 'Throughput, as a share of the best swept setting',
                axis: { tickCount: 6 },
              },
              color: { condition: { test: 'datum.ours', value: PALETTE[0] }, value: '#b5b5b5' },
            },
          },
          {
            mark: { type: 'rule', color: 'black' },
            encoding: { x: { field: 'low', type: 'quantitative' }, x2: { field: 'high' } },
          },
          {
            mark: { type: 'text', align: 'left', dx: 4, color: 'black' },
            encoding: { x: { field: 'high', type: 'quantitative' }, text: { field: 'ratio', format: '.2f' } },
          },
        ],
      },
    });
  }
}

export async function drawDrift(protocol: Protocol, { best, traces }: Drift): Promise<void> {
  const measured = Object.entries(traces).flatMap(([name, trace]) =>
    trace.points
      .slice(SMOOTHING_SECONDS)
      .map(({ second }) => ({ name, second, mbps: mbpsBetween(trace, second - SMOOTHING_SECONDS, second) })),
  );
  const steps = [
    [0, best.idle],
    [DRIFT.loadAt, best.idle],
    [DRIFT.loadAt, best.loaded],
    [DRIFT.freeAt, best.loaded],
    [DRIFT.freeAt, best.idle],
    [DRIFT.endAt, best.idle],
  ];
  const reference = steps.map(([second, mbps]) => ({ name: 'best fixed setting for the load', second, mbps }));
  await writeChart(`lab-drift-${protocol}`, {
    title: {
      text: 'Following the load',
      subtitle: `16 competing streams run from ${DRIFT.loadAt} s to ${DRIFT.freeAt} s. ${TITLES[protocol]} on the emulated WAN.`,
    },
    data: { values: [...measured, ...reference] },
    mark: 'line',
    encoding: {
      x: { field: 'second', type: 'quantitative', title: 'Seconds' },
      y: { field: 'mbps', type: 'quantitative', title: `Mbps over the last ${SMOOTHING_SECONDS} s` },
      color: { field: 'name', sort: null, title: null },
      strokeDash: { field: 'name', sort: null, title: null },
    },
  });
}
