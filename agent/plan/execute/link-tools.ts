import { InputError } from '../../../logs/input-error.js';
import { describeLink, type Ends, type Link, type Network, siteNames } from '../../../online/network/network.js';
import type { Settings } from '../../copy/settings.js';
import { canCopy, toolNamed, usualTool } from '../../drivers/registry.js';
import { schemeOf } from '../../location.js';
import type { Places } from '../../network/places.js';

const MOST_NAMED = 5;
// Its jobs outlive the command and write straight to a file's name, and its destinations cannot be cleaned up.
const SERVICE = 'fts';

/** Which links a copy can be run on, and with which tool and flags. */
export class LinkTools {
  /** Only the links that a tool can serve. */
  readonly network: Network;
  /** Says which were left out, if any were. */
  readonly omission: string | null;
  private readonly takesFlags: string | undefined;

  constructor(
    network: Network,
    destination: string,
    private readonly places: Places,
    private readonly settings: Settings,
  ) {
    if (settings.tool === SERVICE) {
      throw new InputError('--execute cannot use FTS3, which can neither give files back nor clean up a relay');
    }
    const wanted = network.links.filter(({ from }) => from !== destination);
    const links = wanted.filter((link) => this.toolOn(link) && !carriesNothing(link, network));
    const sites = new Map(network.sites.map((site) => [site.name, site]));
    this.network = {
      links,
      groups: network.groups.filter(({ mbps }) => mbps > 0),
      sites: siteNames(network).map((name) => sites.get(name) ?? { name }),
    };
    this.omission = this.describeOmission(wanted.filter((link) => !this.toolOn(link)));
    this.takesFlags = settings.tool ?? this.onlyTool(links);
  }

  settingsOn(link: Ends): Settings {
    const tool = this.toolOn(link);
    if (!tool) throw new InputError(this.objectionTo(link));
    return { ...this.settings, tool, toolFlags: tool === this.takesFlags ? this.settings.toolFlags : [] };
  }

  private toolOn({ from, to }: Ends): string | undefined {
    if (!this.places.has(from) || !this.places.has(to)) return undefined;
    const ends = [this.places.folderOf(from), this.places.folderOf(to)] as const;
    const { tool: chosen } = this.settings;
    const tool = chosen && canCopy(toolNamed(chosen), ...ends) ? chosen : usualTool(...ends);
    return tool === SERVICE ? undefined : tool;
  }

  /** One tool's flags mean nothing to another, and may hold a secret. Local folders need none. */
  private onlyTool(links: Link[]): string | undefined {
    const isRemote = (site: string): boolean => schemeOf(this.places.folderOf(site)) !== 'file';
    const remote = links.filter(({ from, to }) => isRemote(from) || isRemote(to));
    const tools = [...new Set((remote.length > 0 ? remote : links).map((link) => this.toolOn(link)))];
    if (tools.length > 1 && this.settings.toolFlags.length > 0) {
      throw new InputError(`The links use ${tools.join(' and ')}: say with --tool which takes the flags after --`);
    }
    return tools[0];
  }

  private describeOmission(links: Link[]): string | null {
    if (links.length === 0) return null;
    const named = links.slice(0, MOST_NAMED).map((link) => `${describeLink(link)} (${this.objectionTo(link)})`);
    if (links.length > MOST_NAMED) named.push(`and ${links.length - MOST_NAMED} more`);
    return `Left out of the plan: ${named.join(', ')}`;
  }

  private objectionTo({ from, to }: Ends): string {
    const bare = [from, to].find((site) => !this.places.has(site));
    if (bare !== undefined) return `${bare} has no url`;
    const [source, destination] = [from, to].map((site) => schemeOf(this.places.folderOf(site)));
    return `no tool copies ${source} to ${destination}`;
  }
}

const carriesNothing = (link: Link, { groups }: Network): boolean =>
  link.mbps === 0 || groups.some(({ name, mbps }) => name === link.group && mbps === 0);
