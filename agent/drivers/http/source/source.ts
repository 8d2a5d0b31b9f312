import type { Source } from '../../driver.js';
import type { Route } from '../protocol/request.js';
import { checksum } from './checksum.js';
import { list } from './list.js';
import { stat } from './stat.js';

export const createHttpSource = (route: Route): Source => ({
  stat: (url) => stat(route, url),
  list: (folder) => list(route, folder),
  checksum: (url, range) => checksum(route, url, range),
});
