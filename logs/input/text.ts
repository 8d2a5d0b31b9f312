import { StringDecoder } from 'node:string_decoder';
import { type Decoder, utf8OrWindows1252 } from './legacy-text.js';
import { NotALog } from './not-a-log.js';
import { peek } from './peek.js';

const BYTES_TO_TELL_BY = 512;

/**
 * Text, piece by piece. It may be UTF-8 or UTF-16. What fits neither is read as Windows-1252 if there is a way to `warn`
 * of that guess, and otherwise becomes U+FFFD.
 */
export async function* decodeText(
  bytes: AsyncIterable<Buffer>,
  file: string,
  warn?: (message: string) => void,
): AsyncGenerator<string> {
  const { seen, all } = await peek(bytes, (pieces) => Buffer.concat(pieces).length >= BYTES_TO_TELL_BY);
  const start = Buffer.concat(seen).subarray(0, BYTES_TO_TELL_BY);
  let decoder: Decoder | undefined;
  for await (const piece of all) {
    decoder ??= decoderFor(start, file, warn);
    yield decoder.write(piece);
  }
  yield decoder?.end() ?? '';
}

const NOT_TEXT: [RegExp, string][] = [
  [/^1f8b/, 'is compressed twice; unpack it first'],
  [/^425a683.314159/, 'is compressed with bzip2; unpack it first'],
  [/^fd377a58/, 'is compressed with xz; unpack it first'],
  [/^28b52ffd/, 'is compressed with zstd; unpack it first'],
  [/^.{514}7573746172(?:00|202000)/, 'is a tar archive; unpack it, and name its folder'],
  [/^(?:504b0304|d0cf11e0)/, 'is a zip archive or a workbook; unpack it, or save it as CSV'],
  [/^(?:fffe0000|0000feff|(?:(?!00)..000000){2}|(?:000000(?!00)..){2})/, 'is in UTF-32; save it as UTF-8'],
];

function decoderFor(start: Buffer, file: string, warn?: (message: string) => void): Decoder {
  const signature = start.toString('hex');
  const [, problem] = NOT_TEXT.find(([mark]) => mark.test(signature)) ?? [];
  if (problem) throw new NotALog(`${file} ${problem}`);
  const encoding = utf16Order(start, signature);
  const guess = `${file} is not UTF-8, so it is read as Windows-1252. If it is in another code page, save it as UTF-8.`;
  if (!encoding && warn) return utf8OrWindows1252(() => warn(guess));
  if (!encoding) return new StringDecoder('utf8');
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

/** With no byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
function utf16Order(start: Buffer, signature: string): 'utf-16le' | 'utf-16be' | null {
  const halves = (zeroAt: number): number =>
    start.filter((byte, index) => index % 2 === zeroAt && byte === 0 && start[index ^ 1] !== 0).length;
  if (signature.startsWith('fffe') || halves(1) > start.length / 4) return 'utf-16le';
  if (signature.startsWith('feff') || halves(0) > start.length / 4) return 'utf-16be';
  return null;
}
