import type { Setting } from '../../logs/record.js';
import type { Script } from '../tuners/script.js';
import type { Decision } from '../tuners/tuner.js';

export const probe = (setting: Setting, reason: string): Decision => ({
  setting,
  reason,
  sampling: true,
  expectedMbps: null,
});

/** Keeps a setting for the rest of the copy. */
export function* hold(setting: Setting, reason: string): Script {
  for (;;) yield { setting, reason, sampling: false, expectedMbps: null };
}
