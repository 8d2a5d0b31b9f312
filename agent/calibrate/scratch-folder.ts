import { LOOKUPS_AT_ONCE, type Route } from '../copy/route.js';
import { withAncestors } from '../location.js';
import { mapLimited } from '../map-limited.js';

/** A folder at the destination for data that nobody wants. Removing it also removes the parents that it needed. */
export class ScratchFolder {
  private names: string[] = [];
  /** Deepest first. */
  private readonly made: string[] = [];

  constructor(
    private readonly route: Route,
    private readonly url: string,
  ) {}

  async make(): Promise<void> {
    for (const folder of withAncestors(this.url)) {
      if (await this.route.statDestination(folder)) break;
      this.made.push(folder);
    }
    await this.route.atDestination((destination) => destination.makeFolder(this.url));
  }

  newName(): string {
    const name = `${this.url}${this.names.length}`;
    this.names.push(name);
    return name;
  }

  async empty(): Promise<void> {
    await mapLimited(this.names, LOOKUPS_AT_ONCE, (name) =>
      this.route.atDestination((destination) => destination.remove(name)),
    );
    this.names = [];
  }

  async remove(): Promise<void> {
    await this.empty();
    for (const folder of this.made) await this.route.atDestination((destination) => destination.remove(folder));
  }
}
