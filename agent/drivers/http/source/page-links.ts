import { StringDecoder } from 'node:string_decoder';
import { Parser } from 'htmlparser2';

export interface Link {
  href: string;
  text: string;
  /** The text from there to the next link or row. */
  after: string;
}

const MAX_TEXT_LENGTH = 2048;
const ROW_STARTS = new Set(['tr', 'li', 'br', 'hr']);

/** Calls `visit` for each link of an HTML page, and returns the page's title and main headings. */
export function readLinks(chunks: readonly Buffer[], visit: (link: Link) => void): string[] {
  const headings: string[] = [];
  let link: Link | null = null;
  let inside: 'link' | 'heading' | null = null;
  const endRow = (): void => {
    if (link) visit(link);
    link = null;
  };
  const parser = new Parser({
    onopentag(tag, { href }) {
      if (tag === 'a' && href !== undefined) {
        endRow();
        link = { href, text: '', after: '' };
        inside = 'link';
      } else if (tag === 'title' || tag === 'h1') {
        headings.push('');
        inside = 'heading';
      } else if (ROW_STARTS.has(tag)) endRow();
      else if (tag === 'td' && link) link.after += ' ';
    },
    ontext(text) {
      if (inside === 'heading') headings.push(extended(headings.pop() ?? '', text));
      else if (link && inside === 'link') link.text = extended(link.text, text);
      else if (link) link.after = extended(link.after, text);
    },
    onclosetag(tag) {
      if (tag === 'a' || tag === 'title' || tag === 'h1') inside = null;
    },
  });
  const decoder = new StringDecoder();
  for (const chunk of chunks) parser.write(decoder.write(chunk));
  parser.end(decoder.end());
  endRow();
  return headings;
}

const extended = (text: string, more: string): string => (text + more).slice(0, MAX_TEXT_LENGTH);
