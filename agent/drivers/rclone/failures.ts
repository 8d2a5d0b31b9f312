import { type FailureKind, TransferError } from '../transfer-error.js';

/** The first that fits. rclone's remote control gives only the text of an error. */
const KINDS: [RegExp, FailureKind][] = [
  [/source file is being updated|corrupted on transfer/i, 'changed'],
  [
    /\b(429|503)\b|\b421 |too many (?!levels)|slow ?down|rate ?limit|handshake failed: (EOF|.*connection reset)/i,
    'refused',
  ],
  [/no space left|quota.?exceeded|insufficient.storage|read-only file system|remotes are read only/i, 'fatal'],
  [/\b401\b|\b530 |unauthori[sz]ed|unable to authenticate|InvalidAccessKeyId|SignatureDoesNotMatch/i, 'fatal'],
  [/invalid_grant|empty token found|x509:|knownhosts:|failed to (read|parse) private key/i, 'fatal'],
  [/not a directory|is a directory|is a file not|not a regular file|name too long|symbolic links/i, 'permanent'],
  [/\b404\b|(object|directory) not found|no such file|does(n't| not) exist/i, 'missing'],
  [/\b40[35]\b|permission denied|forbidden|access ?denied|not permitted/i, 'permanent'],
];

/** Sorts one of rclone's errors. `paths` are those of the call, whose words must not be taken for the error's. */
export function failureOf(message: string, paths: readonly string[] = []): TransferError {
  const withoutPaths = paths.reduce((rest, path) => rest.replace(asWord(path), ''), message);
  const words = withoutPaths.replace(/"(?:[^"\\]|\\.)*"|\S*\/\S*|[\d.]+:\d+/g, '');
  const kind = KINDS.find(([pattern]) => pattern.test(words))?.[1] ?? 'transient';
  return new TransferError(kind, brief(message));
}

/** A server's whole error page can be part of a message. */
function brief(message: string): string {
  const text = message
    .replace('error in ListJSON: ', '')
    .replace(/<(!doctype|html|\?xml).*>:?/is, '')
    .replace(/\s+/g, ' ')
    .trim();
  return text.length > 400 ? `${text.slice(0, 200)} … ${text.slice(-200)}` : text;
}

// A path with no folder in it could as well be a word of the error, such as 404, unless a colon follows it.
const asWord = (path: string): RegExp => new RegExp(`(?<=^|[\\s/])${path.replace(/[^\w\s]/g, '\\$&')}(?=:)`, 'g');
