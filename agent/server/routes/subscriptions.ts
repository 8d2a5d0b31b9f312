import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { LiveModel } from '../../../online/forecast/stream/live-model.js';
import { checkedBody, checkedField, UNCHECKED } from '../checked-body.js';
import { LIMITS } from '../limits.js';
import { readPostedMessages } from '../posted-messages.js';
import { Refusal } from '../refusal.js';
import type { Route } from '../route.js';
import { Subscription, type SubscriptionOptions } from '../subscription.js';

const JSON_LINES = 'application/x-ndjson';
const lines = { [JSON_LINES]: { schema: { type: 'string', description: 'A message on each line' } } };

const name = z.string().min(1).max(LIMITS.parameterCharacters);
const settings = {
  model: z.string().optional(),
  ...Object.fromEntries(
    ['steps', 'window', 'warmUp', 'maxError', 'maxRatio', 'reportEvery', 'everySeconds'].map((key) => [
      key,
      z.number().optional(),
    ]),
  ),
};
const request = z.discriminatedUnion('sensor', [
  z.strictObject({ sensor: z.literal('posted'), ...settings }),
  z.strictObject({ sensor: z.literal('load'), ...settings }),
  z.strictObject({
    sensor: z.literal('interface'),
    name,
    direction: z.enum(['in', 'out', 'both']).optional(),
    ...settings,
  }),
  z.strictObject({ sensor: z.literal('path'), source: name, destination: name, ...settings }),
]);

const subscribing = {
  operationId: 'subscribe',
  summary: 'Start a stream of forecasts, which lasts as long as the reply is read',
  body: z.toJSONSchema(request),
  response: { 200: { description: 'The stream. Its first line gives its id', content: lines } },
};
const posting = {
  operationId: 'postToSubscription',
  summary: 'Send values or controls to a running stream',
  body: { content: lines },
  response: { 200: { description: 'All are taken', type: 'object', properties: { taken: { type: 'integer' } } } },
};

export const subscriptions: Route = (app, { home, log, stopping }) => {
  const running = new Map<string, Subscription>();
  stopping.addEventListener('abort', () => {
    for (const subscription of running.values()) subscription.stop();
  });

  app.post('/v1/subscriptions', { schema: subscribing, ...UNCHECKED }, async ({ body }, reply) => {
    const options = optionsOf(checkedBody(request, body), home);
    checkedField('body', () => new LiveModel(options.settings));
    if (stopping.aborted || reply.raw.destroyed) throw new Refusal(503, 'The server is stopping');
    if (running.size >= LIMITS.subscribers)
      throw new Refusal(503, `There are ${LIMITS.subscribers} subscribers already`);
    const [id, subscription] = [randomUUID(), new Subscription(options, log)];
    running.set(id, subscription);
    reply.raw.on('close', () => {
      running.delete(id);
      subscription.stop();
    });
    await subscription.start();
    reply.hijack();
    // The last header stops nginx from holding lines back.
    reply.raw.writeHead(200, { 'content-type': JSON_LINES, 'cache-control': 'no-store', 'x-accel-buffering': 'no' });
    reply.raw.write(`${JSON.stringify({ event: 'subscribed', id })}\n`);
    await subscription.sendTo(reply.raw);
  });

  app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(['application/json', JSON_LINES], { parseAs: 'string' }, (_, body, done) =>
      done(null, body),
    );
    scope.post<{ Params: { id: string }; Body?: string }>(
      '/v1/subscriptions/:id',
      { schema: posting, ...UNCHECKED },
      async ({ params, body = '' }) => {
        const subscription = running.get(params.id);
        if (!subscription) throw new Refusal(404, 'No such subscription. One ends when its subscriber leaves');
        const messages = readPostedMessages(body, !subscription.options.sensor);
        subscription.post(messages);
        return { taken: messages.length };
      },
    );
  });
};

function optionsOf(body: z.infer<typeof request>, home: string): SubscriptionOptions {
  const given = Object.fromEntries(Object.entries(body).filter(([key]) => key in settings));
  return { settings: given, sensor: body.sensor === 'posted' ? undefined : { ...body, ...{ home } } };
}
