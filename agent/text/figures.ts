export const figure = (value: number, digits = 4): string =>
  Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15
    ? value.toFixed(0)
    : String(Number(value.toPrecision(digits)));

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Rows as lines, with the first column to the left and the others to the right. */
export function aligned(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) =>
    row.map((cell, column) => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column] ?? 0)).join('  '),
  );
}

export function describeSeconds(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
