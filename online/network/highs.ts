import type { Highs } from 'highs';

let loading: Promise<Highs> | undefined;

/** One runtime a thread, loaded on first use. Each model made with it must be disposed of. */
export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, but the module that is imported has the loader as its default.
  loading ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)());
  return loading;
}
