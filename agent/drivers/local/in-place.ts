const QUICK_MS = 0.3;
/** Small, lest one call during which a busy machine ran something else pass for a slow disk. */
const NEWEST_WEIGHT = 0.005;
const CALLS_BEFORE_RETRY = 2000;

/**
 * One file system call, made in place while it is quick and on a worker thread while it is not. On a local disk the
 * trip to a thread costs several times the call; on a network mount, waiting in place would hold up every transfer.
 */
export function inPlaceWhileQuick<Arguments extends unknown[], Result>(
  inPlace: (...given: Arguments) => Result,
  onThread: (...given: Arguments) => Promise<Result>,
  clockMs = () => performance.now(),
): (...given: Arguments) => Promise<Result> {
  let usualMs = 0;
  let callsOnThread = 0;
  return async (...given) => {
    if (callsOnThread-- > 0) return onThread(...given);
    const startedMs = clockMs();
    try {
      return inPlace(...given);
    } finally {
      usualMs += NEWEST_WEIGHT * (clockMs() - startedMs - usualMs);
      if (usualMs > QUICK_MS) [usualMs, callsOnThread] = [0, CALLS_BEFORE_RETRY];
    }
  };
}
