import { describe, expect, it } from 'vitest';
import { connect, MiB, manyFiles, serving } from '../harness.js';
import { replyWith, startRawServer } from './raw-server.js';

const names = Object.keys(manyFiles(24));

/** Copies files whose content is their name. */
async function copyFrom(onRequests, setting, options) {
  const server = await startRawServer(onRequests);
  const { move, piece, copied } = await connect(server.url, null, options);
  const pieces = names.map((name) => piece(name));
  expect((await move(pieces, setting)).errors).toEqual([]);
  expect(names.map((name) => `${copied(name)}`)).toEqual(names);
  return server;
}

describe('pipelining', () => {
  it.each([0, 1, 5])('puts pp = %i requests on the wire behind the one being answered', async (pp) => {
    const unanswered = [];
    let deepest = 0;
    const answerLater = (paths, socket) => {
      unanswered.push(...paths);
      deepest = Math.max(deepest, unanswered.length);
      for (const _ of paths) setTimeout(() => socket.write(replyWith(unanswered.shift())), 20);
    };
    const server = await copyFrom(answerLater, { pp });
    expect([deepest, server.sockets.length]).toEqual([pp + 1, 1]);
  });

  it('gives every connection a request before it queues any', async () => {
    const { server, move, piece } = await serving(manyFiles(8, 10));
    await move([piece('f0')]);
    await move(
      Object.keys(manyFiles(8)).map((name) => piece(name)),
      { cc: 4, pp: 16 },
    );
    const ports = server.requests.slice(1).map(({ port }) => port);
    expect([...new Set(ports)].map((port) => ports.filter((other) => other === port).length)).toEqual([2, 2, 2, 2]);
  });

  it('never queues for a server that says it closes after each reply', async () => {
    let requests = 0;
    const answerAndClose = (paths, socket) => {
      requests += paths.length;
      socket.end(replyWith(paths[0], 'connection: close\r\n'));
    };
    await copyFrom(answerAndClose, { cc: 2, pp: 4 });
    expect(requests).toBe(names.length);
  });

  it('copes with a server that closes after each reply without saying so', async () => {
    await copyFrom(([path], socket) => socket.writable && socket.end(replyWith(path)), { cc: 3, pp: 4 });
  });

  it.each([
    ['ignores', () => {}],
    ['hangs up on', (socket) => socket.end()],
    ['answers 400 to', (socket) => socket.end('HTTP/1.1 400 Bad Request\r\ncontent-length: 0\r\n\r\n')],
    ['garbles', (socket) => socket.write('nonsense\r\n\r\n')],
  ])('falls back when a server %s queued requests', async (_, mishandle) => {
    const states = new Map();
    let mishandled = 0;
    const answerOnlyTheFirst = (paths, socket) => {
      const state = states.get(socket) ?? { pending: [], broken: false };
      states.set(socket, state);
      if (state.broken || state.pending.push(...paths) > paths.length) return;
      setTimeout(() => {
        const [first, ...queued] = state.pending.splice(0);
        socket.write(replyWith(first));
        if (queued.length === 0) return;
        state.broken = true;
        mishandled++;
        mishandle(socket);
      }, 10);
    };
    await copyFrom(answerOnlyTheFirst, { pp: 3 }, { stallSeconds: 3 });
    expect(mishandled).toBeGreaterThan(0);
    expect(mishandled).toBeLessThanOrEqual(3);
  });

  it.each([
    ['cut short', { cutAfter: 5, ranges: false }, 'transient'],
    ['turned down as large', {}, 'large'],
  ])('sends again the requests queued behind a reply that is %s', async (_, fault, kind) => {
    const { move, piece, expectCopied } = await serving(
      { ...manyFiles(24, 100), bad: 16 * MiB },
      { intercept: (request, _, serve) => serve(request.url === '/bad' ? fault : {}) },
    );
    const pieces = names.toSpliced(3, 0, 'bad').map((name) => piece(name));
    expect((await move(pieces, { pp: 8 })).kinds).toEqual([kind]);
    expectCopied(...names);
  });
});

describe('a broken connection', () => {
  it('costs no failure, and counts no byte twice, when requests queued on it may have caused the reset', async () => {
    const server = await startRawServer(([path], socket) => {
      const doomed = path === 'b' && server.sockets.length === 1;
      if (doomed || socket !== server.sockets[0] || path === 'a')
        socket.write(replyWith('whole').slice(0, doomed ? -2 : undefined));
    });
    const { move, piece, copied } = await connect(server.url);
    await move([piece('a')]);
    const progress = (bytes) => bytes === 3 && server.sockets.length === 1 && server.sockets[0].resetAndDestroy();
    expect(await move([piece('b'), piece('c')], { pp: 1 }, { progress })).toMatchObject({ bytes: 10, errors: [] });
    expect(`${copied('b')} ${copied('c')}`).toBe('whole whole');
  });

  it('fails its request as transient, once, when the server always hangs up', async () => {
    const server = await startRawServer((_, socket) => socket.destroy());
    const { move, piece } = await connect(server.url);
    expect((await move([piece('a'), piece('b')], { pp: 4 })).kinds).toEqual(['transient', 'transient']);
    expect(server.sockets).toHaveLength(2);
  });

  it.each([
    ['before the headers', () => {}],
    ['within the body', (_request, _response, serve) => serve({ stallAfter: 10 })],
  ])('is given up when the server goes silent %s', async (_, intercept) => {
    const { move, piece } = await serving({ a: 100 }, { intercept }, { stallSeconds: 0.5 });
    const { errors } = await move([piece('a')]);
    expect(errors).toMatchObject([{ kind: 'transient', message: expect.stringContaining('sent nothing') }]);
  });

  it('does not pass for the end of a body that has no length, when it is a reset', async () => {
    const server = await startRawServer((_, socket) => socket.write('HTTP/1.0 200 OK\r\n\r\nhalf'));
    const { move, piece } = await connect(server.url);
    const progress = (bytes) => bytes > 0 && server.sockets[0].resetAndDestroy();
    expect((await move([piece('a')], {}, { progress })).kinds).toEqual(['transient']);
  });
});
