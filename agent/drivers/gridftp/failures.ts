import { pathOf } from '../../location.js';
import type { Piece } from '../driver.js';
import { type FailureKind, TransferError } from '../transfer-error.js';

const KINDS: [RegExp, FailureKind][] = [
  [/No space left|quota exceeded|Read-only file system|Error, argument #|^Syntax :/im, 'fatal'],
  [
    /^421\b|too many|service busy|connection limit|ssh_exchange_identification|kex_exchange_identification/im,
    'refused',
  ],
  [/^53[05]\b|credential|certificate|Host key verification|Permission denied \(|not configured for SSHFTP/im, 'fatal'],
  [/No such file|PATH_NOT_FOUND/i, 'missing'],
  [/Permission denied|not allowed|Is a directory|Not a directory|File exists|too long|too large/i, 'permanent'],
  [/error parsing url/i, 'permanent'],
  [/^50[24]\b|Invalid command|not (implemented|supported)|is disabled/im, 'unsupported'],
];

const NOISE =
  /^(End\.|GlobusError:|GridFTP-(Errno|Reason):|globus_ftp_client: the server responded|(Syntax :|\[-|-f <|Use -help))/;
const NAMED_FILE = /Unable to open file (.*)/;

/** Sorts a server's reply or the tool's complaint. */
export function classify(text: string): TransferError {
  // A file may well be called "certificate".
  const withoutNames = text.replace(NAMED_FILE, '');
  const kind = KINDS.find(([pattern]) => pattern.test(withoutNames))?.[1] ?? 'transient';
  const lines = text.split(/\r?\n/).map((line) => line.replace(/^(\d{3}[ -])+/, '').trim());
  const telling = lines.filter((line) => line !== '' && !NOISE.test(line));
  const message = telling.map((line) => line.replace(/^(GridFTP-Error-String|globus_xio): /, '')).join('; ');
  return new TransferError(kind, message.slice(0, 600) || text.trim());
}

interface Failures {
  blamed: Map<Piece, TransferError>;
  /** The gravest error that names no piece. */
  unexplained: TransferError | undefined;
  /** True when the tool went on to the end, and counted just the failures that are in `blamed`. */
  restSucceeded: boolean;
}

/** Reads what a failed run of globus-url-copy wrote to standard error. */
export function readFailures(errorText: string, pieces: readonly Piece[]): Failures {
  const tally = /^error: There was an error with (\d+) transfers?\./m.exec(errorText);
  const reports = errorText.slice(0, tally?.index).split(/^(?:continuing on )?error: /m);
  const owners = ownersByPath(pieces);
  const blamed = new Map<Piece, TransferError>();
  const others: TransferError[] = [];
  for (const report of reports.filter((text) => text.trim() !== '')) {
    const piece = owners.get(NAMED_FILE.exec(report)?.[1] ?? '');
    if (piece) blamed.set(piece, classify(report));
    else others.push(classify(report));
  }
  const ofKind = (kind: FailureKind) => others.find((error) => error.kind === kind);
  return {
    blamed,
    unexplained: ofKind('fatal') ?? ofKind('refused') ?? others[0],
    restSucceeded: others.length === 0 && blamed.size > 0 && Number(tally?.[1]) === blamed.size,
  };
}

/** A path that two pieces share points at neither. */
function ownersByPath(pieces: readonly Piece[]): Map<string, Piece | null> {
  const owners = new Map<string, Piece | null>();
  for (const piece of pieces) {
    for (const path of [pathOf(piece.source), pathOf(piece.target)]) owners.set(path, owners.has(path) ? null : piece);
  }
  return owners;
}
