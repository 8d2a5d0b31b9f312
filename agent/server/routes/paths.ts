import { type History, pathKey } from '../../../offline/knowledge.js';
import { groupBy, minBy, sumOf } from '../../../offline/statistics.js';
import type { Route } from '../route.js';

const fact = { type: ['number', 'null'] };
const properties = {
  source: { type: 'string' },
  destination: { type: 'string' },
  tool: { type: ['string', 'null'], description: 'Null where the logs name none' },
  records: { type: 'number' },
  clusters: { type: 'integer', description: '0 if no record gave its setting' },
  bandwidthMbps: fact,
  rttMs: fact,
  bufferBytes: fact,
};

const schema = {
  operationId: 'listPaths',
  summary: 'The paths that have been analysed',
  response: {
    200: {
      description: 'An entry for each path and tool, with its present link',
      type: 'object',
      required: ['paths'],
      properties: {
        paths: { type: 'array', items: { type: 'object', required: Object.keys(properties), properties } },
      },
    },
  },
};

export const paths: Route = (app, { knowledge }) => {
  app.get('/v1/paths', { schema }, () => {
    const groups = groupBy(knowledge.current.histories, (history) => `${pathKey(history)}\n${history.tool ?? ''}`);
    return { paths: [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, histories]) => describe(histories)) };
  });
};

function describe(histories: History[]): object[] {
  const present = minBy(histories, ({ current }) => (current ? 0 : 1));
  if (!present) return [];
  const { source, destination, tool, link } = present;
  const records = sumOf(histories, (history) => history.records);
  return [
    { source, destination, tool, records, clusters: sumOf(histories, ({ clusters }) => clusters.length), ...link },
  ];
}
