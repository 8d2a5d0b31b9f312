import { execa } from 'execa';

const TIMEOUT_MS = 120_000;

/** Runs one of the system's tools, in English. `failure` is null if it succeeded, and otherwise says why not. */
export async function runTool(
  name: string,
  args: string[],
  input = Buffer.alloc(0),
): Promise<{ output: Buffer; failure: string | null }> {
  const { failed, code, stdout, stderr, shortMessage } = await execa(name, args, {
    ...{ input, encoding: 'buffer', stripFinalNewline: false },
    ...{ env: { LC_ALL: 'C' }, timeout: TIMEOUT_MS, reject: false },
  } as const);
  const said =
    code === 'ENOENT'
      ? `${name} is not installed`
      : Buffer.from(stderr ?? '')
          .toString()
          .trim();
  return { output: Buffer.from(stdout ?? ''), failure: failed ? said || String(shortMessage) : null };
}
