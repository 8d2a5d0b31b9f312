const SIZE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];

/** Three significant figures, in decimal units. */
export function describeBytes(bytes: number): string {
  const rounded = threeFigures(bytes);
  const unit = Math.max(0, Math.min(Math.floor(Math.log10(rounded) / 3), SIZE_UNITS.length - 1));
  return `${threeFigures(rounded / 1000 ** unit)} ${SIZE_UNITS[unit]}`;
}

export const describeMbps = (mbps: number): string => `${threeFigures(mbps)} Mbps`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

const threeFigures = (value: number): number => Number(value.toPrecision(3));
