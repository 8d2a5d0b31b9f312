import { hash } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** A large reply, compressed once for all who ask. */
export interface PackedPage {
  gzipped: Buffer;
  etag: string;
}

export async function packPage(content: string | Uint8Array): Promise<PackedPage> {
  const gzipped = await promisify(gzip)(content);
  return { gzipped, etag: `W/"${hash('sha256', gzipped, 'base64url')}"` };
}

export async function sendPage(request: FastifyRequest, reply: FastifyReply, page: PackedPage): Promise<FastifyReply> {
  reply.headers({ etag: page.etag, vary: 'accept-encoding', 'cache-control': 'private, no-cache' });
  if (request.headers['if-none-match']?.includes(page.etag)) return reply.code(304).send();
  const takesGzip = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(request.headers['accept-encoding'] ?? '');
  if (takesGzip) return reply.header('content-encoding', 'gzip').send(page.gzipped);
  return reply.send(await promisify(gunzip)(page.gzipped));
}
