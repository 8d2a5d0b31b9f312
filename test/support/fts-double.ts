import { onTestFinished } from 'vitest';
import { openFtsClient } from '../../agent/drivers/fts/rest/client.js';
import { startFtsDouble } from '../../bench/support/fts-double/double.js';

export { FTS_DOUBLE } from '../../bench/support/fts-double/double.js';

/** A test double of FTS3 for the current test. */
export async function ftsDouble(options = {}) {
  const double = await startFtsDouble(options);
  onTestFinished(double.stop);
  return double;
}

/** A client for the current test. */
export async function ftsClient(endpoint, env, options = {}) {
  const client = await openFtsClient({ endpoint, env, ...options });
  onTestFinished(client.close);
  return client;
}
