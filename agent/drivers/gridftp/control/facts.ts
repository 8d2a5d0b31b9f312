import type { Stat } from '../../driver.js';

/** Reads one line of a machine listing (RFC 3659), such as ` Type=file;Size=3;Modify=20260302011500; name`. */
export function parseFacts(line: string): { name: string; stat: Stat; isSelfOrParent: boolean } | null {
  const [, text, name] = /^ ?(\S.*?;) (.*)$/s.exec(line) ?? [];
  if (text === undefined || name === undefined) return null;
  const fact = (key: string): string | undefined => new RegExp(`(?:^|;)${key}=([^;]*)`, 'i').exec(text)?.[1];
  const type = fact('type')?.toLowerCase();
  if (!type) return null;
  const size = fact('size');
  const kind = type === 'file' ? 'file' : /^[cp]?dir$/.test(type) ? 'folder' : 'other';
  if (kind === 'file' && !/^\d+$/.test(size ?? '')) return null;
  const identity = fact('unique');
  const mode = fact('unix.mode');
  const modified = fact('modify');
  return {
    name,
    isSelfOrParent: type === 'cdir' || type === 'pdir',
    stat: {
      kind,
      size: Number(size ?? 0),
      // The time has whole seconds only; the inode at least shows a file that was replaced within one.
      // The device before it can differ between the nodes of one server.
      version: modified ? `${modified}/${identity?.split('-').at(-1) ?? ''}` : null,
      ranges: true,
      identity,
      mode: mode && /^[0-7]+$/.test(mode) ? Number.parseInt(mode, 8) & 0o777 : undefined,
    },
  };
}
