import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import { isRead } from './access.js';
import { LIMITS } from './limits.js';
import { isLoopbackAddress } from './loopback.js';
import { Refusal } from './refusal.js';

/** Counts each address's requests, those with a wrong token too. */
export async function limitRates(app: FastifyInstance): Promise<void> {
  await app.register(rateLimit, { global: false });
  const reads = app.createRateLimit({ max: LIMITS.readsPerMinute, timeWindow: 60_000 });
  const posts = app.createRateLimit({ max: LIMITS.postsPerMinute, timeWindow: 60_000 });

  app.addHook('onRequest', (request, reply, done) => {
    if (isRead(request) && isLoopbackAddress(request.socket.remoteAddress)) return done();
    const [count, kind] = isRead(request) ? [reads, 'reads'] : [posts, 'posts'];
    count(request).then((limit) => {
      if (limit.isAllowed || !limit.isExceeded) return done();
      reply.header('retry-after', limit.ttlInSeconds);
      done(new Refusal(429, `Expected at most ${limit.max} ${kind} a minute. Try again in ${limit.ttlInSeconds} s`));
    }, done);
  });
}
