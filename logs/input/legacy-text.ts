import { isUtf8 } from 'node:buffer';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
}

const MOST_HELD_BYTES = 4096;

/** UTF-8, where any stretch that is not UTF-8 is taken as Windows-1252. `onFallback` hears of the first. */
export function utf8OrWindows1252(onFallback: () => void): Decoder {
  const legacy = new TextDecoder('windows-1252');
  let held: Buffer = Buffer.alloc(0);
  let hasFallenBack = false;

  const decodeStretch = (stretch: string): string => {
    const bytes = Buffer.from(stretch, 'latin1');
    if (isUtf8(bytes)) return bytes.toString();
    if (!hasFallenBack) onFallback();
    hasFallenBack = true;
    // Without `stream`, some versions of Node read Latin-1 instead.
    return legacy.decode(bytes, { stream: true });
  };
  const decode = (bytes: Buffer): string =>
    isUtf8(bytes) ? bytes.toString() : bytes.toString('latin1').replace(/[\x80-\xff]+/g, decodeStretch);

  return {
    write(piece) {
      const bytes = held.length > 0 ? Buffer.concat([held, piece]) : piece;
      const end = endOfWholeText(bytes);
      held = bytes.subarray(end);
      return decode(bytes.subarray(0, end));
    },
    // A UTF-8 file that was cut inside its last character has not changed its encoding.
    end: () => (hasFallenBack ? decode(held) : held.toString()),
  };
}

/** The stretch beyond ASCII that ends a piece may go on in the next. A very long one is cut between characters. */
function endOfWholeText(bytes: Buffer): number {
  const afterAscii = bytes.findLastIndex((byte) => byte < 0x80) + 1;
  if (bytes.length - afterAscii <= MOST_HELD_BYTES) return afterAscii;
  const lastLead = bytes.findLastIndex((byte) => byte >= 0xc0);
  return lastLead >= bytes.length - 4 ? lastLead : bytes.length;
}
