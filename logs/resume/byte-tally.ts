import { createHash } from 'node:crypto';

export const LINE_FEED = 0x0a;
export const HEAD_BYTES = 4096;

/** Follows a log's bytes as they pass, for its bookmark. */
export class ByteTally {
  bytes = 0;
  lines = 0;
  /** Where the last line with an ending ends. */
  wholeLineBytes = 0;
  head: Buffer = Buffer.alloc(0);
  // Not a safeguard against forgery, so the quicker hash will do.
  private readonly hash = createHash('sha1');

  add(piece: Buffer): void {
    if (this.bytes < HEAD_BYTES) this.head = Buffer.concat([this.head, piece]).subarray(0, HEAD_BYTES);
    this.hash.update(piece);
    for (let at = piece.indexOf(LINE_FEED); at >= 0; at = piece.indexOf(LINE_FEED, at + 1)) {
      this.lines++;
      this.wholeLineBytes = this.bytes + at + 1;
    }
    this.bytes += piece.length;
  }

  checksum(): string {
    return this.hash.copy().digest('base64');
  }
}

export const digestOfHead = (head: Buffer): string => createHash('sha1').update(head).digest('base64');
