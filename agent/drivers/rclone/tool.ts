import { REMOTE_SCHEME } from '../../location.js';
import type { Tool } from '../tool.js';
import { settingFlags, takesStreams } from './setting-flags.js';

export const rcloneTool: Tool = {
  name: 'rclone',
  sources: [REMOTE_SCHEME, 'file'],
  destinations: [REMOTE_SCHEME, 'file'],
  knobs: (transfer) => (takesStreams(transfer) ? ['cc', 'p'] : ['cc']),
  flags: settingFlags,
  load: async () => (await import('./driver.js')).createRcloneDriver,
};
