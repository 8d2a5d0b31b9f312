import { setFlagsFromString } from 'node:v8';

/** On a large machine V8 lets garbage grow to several times the live heap, which for a million files is a gigabyte. */
export const keepHeapTight = (): void => setFlagsFromString('--heap-growing-percent=15');
