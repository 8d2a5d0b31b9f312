/** Why one row of a log cannot be used. The other rows are unaffected. */
export class RowError extends Error {
  override readonly name = 'RowError';
}

export const unexpected = (column: string, expected: string, value: unknown): RowError =>
  new RowError(`${column}: expected ${expected}, but got ${shown(value)}`);

const LONGEST_SHOWN = 40;

// A misplaced cell may hold anything, so whatever could carry a password or a token is not repeated.
export function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return 'a nested value';
  if (typeof value !== 'string') return String(value);
  if (/:\/\/|@|\?./.test(value)) return 'an address';
  const start = value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value;
  return `"${start.replace(/\p{Cc}/gu, ' ')}"`;
}
