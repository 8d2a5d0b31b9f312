import { isLocalCopy, type Tool } from '../tool.js';

export const httpTool: Tool = {
  name: 'http',
  sources: ['http', 'https', 'file'],
  destinations: ['file'],
  knobs: (transfer) => (isLocalCopy(transfer) ? ['cc'] : ['cc', 'p', 'pp']),
  flags: ({ cc, p, pp }) => ['--cc', String(cc), '--p', String(p), '--pp', String(pp)],
  load: async () => (await import('./driver.js')).createHttpDriver,
};
