import type { CopyResult } from '../../index.js';

export interface Ending {
  exitCode: number | undefined;
  signal: string | undefined;
  /** Null when it was killed before it could say. */
  result: Pick<CopyResult, 'failed'> | null;
  mustSucceed: boolean;
}

/** Hashes by relative path: of the source, and of the destination before the first run and now. */
export type Trees = Record<'wanted' | 'before' | 'found', Record<string, string>>;

/** Every way in which one run broke the promises of a copy. It shares no code with the product. */
export function violationsIn(
  { exitCode, signal, result, mustSucceed }: Ending,
  { wanted, before, found }: Trees,
): string[] {
  const violations: string[] = [];
  const isNamed = (name: string): boolean =>
    (result?.failed ?? []).some(({ path }) => path.endsWith(`/${name}`) || isFolderOf(path, name));

  for (const [name, hash] of Object.entries(wanted)) {
    if (found[name] === hash) continue;
    if (found[name] !== before[name]) violations.push(`${name} was ${found[name] ? 'corrupted' : 'lost'}`);
    if (exitCode === 0) violations.push(`exit 0 without ${name}`);
    else if (result && hash !== 'folder' && !isNamed(name)) violations.push(`${name} is not whole, and was not named`);
  }
  const strays = Object.keys(found).filter((name) => !(name in wanted));
  for (const name of strays.filter((stray) => exitCode === 0 || !stray.endsWith('.part')))
    violations.push(`${name} was left behind`);

  if (result && exitCode !== undefined && (exitCode === 0) !== (result.failed.length === 0)) {
    violations.push(`exit ${exitCode} with ${result.failed.length} failures`);
  }
  if (signal === 'SIGABRT') violations.push('it hung');
  else if (exitCode === 2 || (exitCode === 1 && !result)) violations.push(`it broke down with exit ${exitCode}`);
  else if (mustSucceed && exitCode !== 0) violations.push(`a run without faults failed: ${result?.failed[0]?.error}`);
  return violations;
}

// A folder that could not be listed stands for all that it holds.
function isFolderOf(path: string, name: string): boolean {
  const relative = /(?:\/source|:\d+)\/((?:sub dir\/)?)$/.exec(path)?.[1];
  return relative !== undefined && name.startsWith(relative);
}
