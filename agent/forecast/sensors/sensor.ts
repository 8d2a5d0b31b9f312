export type SensorChoice =
  | { sensor: 'load' }
  | { sensor: 'interface'; name: string; direction?: 'in' | 'out' | 'both' }
  | { sensor: 'path'; source: string; destination: string; home?: string };

/** Gives the next value, or null if there is none. */
export type Reader = () => Promise<number | null> | number | null;
