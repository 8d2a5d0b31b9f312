import { keepsFilesWhole } from './files.js';
import { resumes } from './resuming.js';

/**
 * What every driver must do. `reach(workspace, slow)` gives the URLs of the workspace's two folders; `slow` asks for a
 * link that leaves time to interrupt a copy, which a driver with the trait `isLocal` cannot offer. It may add the
 * `options` and `flags` that the tool `needs`. One that `isService` cannot look at the destination, or make an empty folder.
 * A tool that is slow over each file needs fewer `filesToInterrupt`.
 */
export function conforms(tool, reach, traits = {}) {
  keepsFilesWhole(tool, reach, traits);
  resumes(tool, reach, traits);
}

export const reachLocally = async ({ source, destination }) => ({
  from: `file://${source}/`,
  to: `file://${destination}/`,
});
