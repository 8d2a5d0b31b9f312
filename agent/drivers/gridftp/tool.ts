import { isLocalCopy, type Tool } from '../tool.js';
import { settingFlags } from './setting-flags.js';

const SCHEMES = ['ftp', 'gsiftp', 'sshftp', 'file'];

export const gridFtpTool: Tool = {
  name: 'globus-url-copy',
  sources: SCHEMES,
  destinations: SCHEMES,
  knobs: (transfer) => (isLocalCopy(transfer) ? ['cc'] : ['cc', 'p', 'pp']),
  flags: settingFlags,
  load: async () => (await import('./driver.js')).createGridFtpDriver,
};
