import { InputError } from '../../logs/input-error.js';
import type { Setting } from '../../logs/record.js';
import { schemeOf } from '../location.js';
import type { Driver, DriverOptions } from './driver.js';
import { settingFlags } from './gridftp/setting-flags.js';

interface Tool {
  name: string;
  sources: string[];
  destinations: string[];
  /** A setting as the tool's own flags. */
  flags(setting: Setting): string[];
  /** Drivers load on demand, which keeps `recommend` quick to start. */
  load(): Promise<(options: DriverOptions) => Promise<Driver>>;
}

const GRIDFTP_SCHEMES = ['ftp', 'gsiftp', 'sshftp', 'file'];

/** In order of preference. */
const TOOLS: Tool[] = [
  {
    name: 'http',
    sources: ['http', 'https', 'file'],
    destinations: ['file'],
    flags: ({ cc, p, pp }) => ['--cc', String(cc), '--p', String(p), '--pp', String(pp)],
    load: async () => (await import('./http/driver.js')).createHttpDriver,
  },
  {
    name: 'globus-url-copy',
    sources: GRIDFTP_SCHEMES,
    destinations: GRIDFTP_SCHEMES,
    flags: settingFlags,
    load: async () => (await import('./gridftp/driver.js')).createGridFtpDriver,
  },
];

export const TOOL_NAMES = TOOLS.map(({ name }) => name);

/** The tool that would move data between two locations, if any can. */
export const usualTool = (source: string, destination: string): string | undefined =>
  TOOLS.find((tool) => canCopy(tool, source, destination))?.name;

/** The wanted tool or else the usual one, checked against the locations. */
export function toolFor(source: string, destination: string, wanted?: string): string {
  const candidates = wanted ? [toolNamed(wanted)] : TOOLS;
  const tool = candidates.find((candidate) => canCopy(candidate, source, destination));
  if (tool) return tool.name;
  const abilities = candidates.map(
    (each) => `${each.name} copies ${each.sources.join(', ')} to ${each.destinations.join(', ')}`,
  );
  throw new InputError(`Cannot copy ${schemeOf(source)}:// to ${schemeOf(destination)}://: ${abilities.join('; ')}`);
}

export const createDriver = async (tool: string, options: DriverOptions): Promise<Driver> =>
  (await toolNamed(tool).load())(options);

export function toolNamed(name: string): Tool {
  const tool = TOOLS.find((each) => each.name === name);
  if (!tool) throw new InputError(`--tool: expected ${TOOL_NAMES.join(' or ')}, but got "${name}"`);
  return tool;
}

const canCopy = (tool: Tool, source: string, destination: string): boolean =>
  tool.sources.includes(schemeOf(source)) && tool.destinations.includes(schemeOf(destination));
