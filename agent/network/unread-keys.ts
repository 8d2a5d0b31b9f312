import { isObject } from '../../offline/knowledge-shape.js';

/** The keys that were `written`, at any depth, and that a schema left out of what it `read`. */
export function unreadKeys(written: unknown, read: unknown, found = new Set<string>()): Set<string> {
  if (!isObject(written) || !isObject(read)) return found;
  for (const [key, value] of Object.entries(written)) {
    if (Object.hasOwn(read, key)) unreadKeys(value, read[key], found);
    else if (value !== null) found.add(key);
  }
  return found;
}
