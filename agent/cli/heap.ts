import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const LARGE_HEAP_BYTES = 96 * 2 ** 20;
const CHECK_MS = 100;

/**
 * On a large machine V8 lets garbage grow to several times the live heap, which for a million files is a gigabyte.
 * A small heap is left alone: holding it tight costs a copy of small files a fifth of its time.
 */
export function keepHeapTight(): void {
  const watching = setInterval(() => {
    if (getHeapStatistics().used_heap_size < LARGE_HEAP_BYTES) return;
    setFlagsFromString('--heap-growing-percent=15');
    clearInterval(watching);
  }, CHECK_MS).unref();
}
