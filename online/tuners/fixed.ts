import type { Setting } from '../../logs/record.js';
import type { Tuner } from './tuner.js';

/** Keeps one setting whatever happens. */
export function fixedSetting(setting: Setting, reason: string): Tuner {
  const decide = () => ({ setting, reason, sampling: false, expectedMbps: null });
  return { start: decide, observe: decide };
}
