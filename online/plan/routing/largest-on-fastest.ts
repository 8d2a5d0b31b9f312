import { canTake, type Route, type Routed, routeKey, type Site, secondsAlong } from '../problem.js';

/**
 * Deals the files of each source to its routes again, the largest to the fastest, and keeps each route's bytes about
 * the same. A busy route ends later by its largest file's time on every link, so long routes should have small files.
 */
export function largestOnFastest(routed: Routed[]): Routed[] {
  const quotas = new Map<string, { route: Route; bytes: number }>();
  for (const { file, route } of routed) {
    const key = routeKey(route);
    quotas.set(key, { route, bytes: (quotas.get(key)?.bytes ?? 0) + file.bytes });
  }
  const bySource = new Map<Site | undefined, { route: Route; bytes: number }[]>();
  for (const quota of [...quotas.values()].sort((a, b) => secondsAlong(a.route, 1) - secondsAlong(b.route, 1))) {
    if (!bySource.get(quota.route[0]?.from)?.push(quota)) bySource.set(quota.route[0]?.from, [quota]);
  }
  return routed.map(({ file, route }) => {
    const open = (bySource.get(route[0]?.from) ?? []).filter((quota) => canTake(file, quota.route));
    const quota = open.find(({ bytes }) => bytes >= file.bytes) ?? open.reduce((a, b) => (b.bytes > a.bytes ? b : a));
    quota.bytes -= file.bytes;
    return { file, route: quota.route };
  });
}
