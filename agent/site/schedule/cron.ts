import { runTool } from './run-tool.js';

const MARK = ' # xfertune schedule';

/** Cron mails what a job prints, so the line lets only warnings and errors through. */
export function cronLine(command: string[], at: string): string {
  const [hour, minute] = at.split(':').map(Number);
  return `${minute} ${hour} * * * ${[...command, 'nightly'].map(quoted).join(' ')} >/dev/null${MARK}`;
}

/** Puts the line in the user's crontab, in the place of an earlier one. Says whether that changed anything. */
export async function installCronLine(line: string): Promise<boolean> {
  const listing = await runTool('crontab', ['-l']);
  // Taking any other failure for an empty table would wipe out the user's jobs.
  if (listing.failure && !/no crontab for|can't open .*No such file/i.test(listing.failure)) {
    throw new Error(`Cannot read the crontab, so it is left as it is: ${listing.failure}`);
  }
  // Latin-1 keeps every byte of the other lines, whatever they are in.
  const before = listing.output.toString('latin1');
  const after = withLine(before, Buffer.from(line).toString('latin1'));
  if (after === before) return false;
  const { failure } = await runTool('crontab', ['-'], Buffer.from(after, 'latin1'));
  if (failure) throw new Error(`Cannot install the cron line: ${failure}`);
  return true;
}

function withLine(table: string, line: string): string {
  const lines = table === '' ? [] : table.replace(/\n$/, '').split('\n');
  const isOurs = (each: string): boolean => each.trimEnd().endsWith(MARK) && !/^\s*#/.test(each);
  const place = lines.findIndex(isOurs);
  const others = lines.filter((each) => !isOurs(each));
  return `${others.toSpliced(place < 0 ? others.length : place, 0, line).join('\n')}\n`;
}

// Cron ends the command at a bare %, even within quotes. Crons differ on a backslash before % or another backslash,
// so an empty pair of quotes follows each.
const ESCAPES: Record<string, string> = { "'": `'"'"'`, '%': "'\\%'", '\\': "\\''" };

const quoted = (word: string): string =>
  /^[\w/.-]+$/.test(word) ? word : `'${word.replace(/['%\\]/g, (mark) => ESCAPES[mark] ?? mark)}'`;
