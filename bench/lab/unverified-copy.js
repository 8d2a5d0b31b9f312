// The command with verification taken out, only to measure what verification costs.
import { Verifier } from '../../dist/agent/copy/verifier.js';

Verifier.prototype.publish = function (file) {
  return this.route.driver.destination.rename(this.journal.stagingOf(file), file.destination);
};
await import('../../dist/agent/cli/main.js');
