// A copy that prints what its time left was worked out from, and how long it took.
// Usage: node watched-copy.js SOURCE DESTINATION HOME [MAX_MBPS]
import { copy } from '../../dist/agent/copy/copy.js';

const [source, destination, home, cap] = process.argv.slice(2);
const standings = [];
const { seconds, failed } = await copy({
  source,
  destination,
  home,
  maxMbps: cap && Number(cap),
  onStanding: (standing) => standings.push(standing),
});
console.log(JSON.stringify({ seconds, standings }));
process.exitCode = failed.length > 0 ? 1 : 0;
