import pLimit from 'p-limit';
import { Counter } from 'prom-client';
import { COLUMNS } from '../../../logs/columns.js';
import { addBatch } from '../../../logs/store/add-batch.js';
import { LIMITS } from '../limits.js';
import { readPostedRecords } from '../posted-records.js';
import { Refusal } from '../refusal.js';
import type { Route } from '../route.js';

const CONTENT_TYPES = ['application/json', 'application/x-ndjson', 'application/jsonl'];
const TEXT_COLUMNS = ['start', 'source', 'destination', 'tool'];

const record = {
  description: 'Needs throughput_mbps, or both bytes and duration_s. Null is unknown, and other keys are ignored',
  type: 'object',
  required: ['source', 'destination'],
  properties: Object.fromEntries(
    COLUMNS.map((column) => [column, { type: [TEXT_COLUMNS.includes(column) ? 'string' : 'number', 'null'] }]),
  ),
};
const count = { type: 'integer' };

const schema = {
  operationId: 'postRecords',
  summary: 'Store records, for the next analysis',
  description: 'All are stored or none. A repeat is not stored again, so a post that got no reply can be sent again.',
  body: {
    content: {
      'application/json': { schema: { oneOf: [record, { type: 'array', minItems: 1, items: record }] } },
      'application/x-ndjson': { schema: { type: 'string', description: 'A record on each line' } },
    },
  },
  response: {
    200: { description: 'They are on disk', type: 'object', properties: { added: count, duplicates: count } },
  },
};

export const records: Route = (app, { home, metrics, stopping }) => {
  const posted = new Counter({
    name: 'xfertune_records_posted_total',
    help: 'Records that callers posted',
    labelNames: ['outcome'],
    registers: [metrics],
  });
  for (const outcome of ['added', 'duplicate']) posted.inc({ outcome }, 0);
  const inTurn = pLimit(1);
  const busy = (): Refusal => new Refusal(503, 'The store is busy, and nothing was stored. Try again later');

  async function store(body: Buffer = Buffer.alloc(0)): Promise<{ added: number; duplicates: number }> {
    const offered = await readPostedRecords(body);
    if (inTurn.pendingCount >= LIMITS.waitingPosts) throw busy();
    const giveUpAt = performance.now() + LIMITS.storeWaitSeconds * 1000;
    const secondsLeft = (): number => (stopping.aborted ? 0 : (giveUpAt - performance.now()) / 1000);
    const outcome = await inTurn(() => addBatch(home, offered, secondsLeft()));
    if ('heldBy' in outcome) throw busy();
    const [added, duplicates] = [outcome.added, offered.length - outcome.added];
    posted.inc({ outcome: 'added' }, added);
    posted.inc({ outcome: 'duplicate' }, duplicates);
    return { added, duplicates };
  }

  // The body is read and checked by the code of `ingest`, so the schema only describes it.
  app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(CONTENT_TYPES, { parseAs: 'buffer' }, (_, body, done) => done(null, body));
    scope.setValidatorCompiler(() => () => true);
    scope.post<{ Body?: Buffer }>('/v1/records', { schema }, ({ body }) => store(body));
  });
};
