import { InputError } from '../../logs/input-error.js';
import { REMOTE_SCHEME, schemeOf } from '../location.js';
import type { AnyDriver, DriverOptions } from './driver.js';
import { ftsTool } from './fts/tool.js';
import { gridFtpTool } from './gridftp/tool.js';
import { httpTool } from './http/tool.js';
import { rcloneTool } from './rclone/tool.js';
import type { Tool } from './tool.js';

/** In order of preference. */
const TOOLS: Tool[] = [httpTool, gridFtpTool, rcloneTool, ftsTool];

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
    (each) => `${each.name} copies ${forms(each.sources)} to ${forms(each.destinations)}`,
  );
  const [from, to] = [schemeOf(source), schemeOf(destination)];
  const hint = [from, to].includes(REMOTE_SCHEME) ? '. Write ./ before a local name that holds a colon' : '';
  throw new InputError(`Cannot copy ${form(from, '://')} to ${form(to, '://')}: ${abilities.join('; ')}${hint}`);
}

export const createDriver = async (tool: string, options: DriverOptions): Promise<AnyDriver> =>
  (await toolNamed(tool).load())(options);

export function toolNamed(name: string): Tool {
  const tool = TOOLS.find((each) => each.name === name);
  if (!tool) throw new InputError(`--tool: expected ${TOOL_NAMES.join(' or ')}, but got "${name}"`);
  return tool;
}

export const canCopy = (tool: Tool, source: string, destination: string): boolean =>
  tool.sources.includes(schemeOf(source)) && tool.destinations.includes(schemeOf(destination));

const form = (scheme: string, suffix = ''): string => (scheme === REMOTE_SCHEME ? 'remote:path' : scheme + suffix);

const forms = (schemes: string[]): string => schemes.map((scheme) => form(scheme)).join(', ');
