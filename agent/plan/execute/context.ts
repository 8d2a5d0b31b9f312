import type { Knowledge } from '../../../offline/knowledge.js';
import type { Ends } from '../../../online/network/network.js';
import type { Settings } from '../../copy/settings.js';
import { displayed } from '../../location.js';
import type { Places } from '../../network/places.js';
import type { Access } from './access.js';
import type { Account } from './account.js';
import type { Ledger } from './ledger.js';
import type { LinkTools } from './link-tools.js';
import type { Parcel } from './parcel.js';
import { stagedPath, stagingFolder } from './staging.js';

/** What every part of an execution needs. */
export interface Context {
  destination: string;
  settings: Settings;
  knowledge: Knowledge;
  places: Places;
  tools: LinkTools;
  ledger: Ledger;
  access: Access;
  account: Account;
  /** Aborts when nothing more may be moved. */
  signal: AbortSignal;
}

/** Where a hop puts a file, under the folder of its far end. Only at the destination is that the file's own name. */
export const targetPath = ({ destination, ledger }: Context, parcel: Parcel, link: Ends): string =>
  link.to === destination ? parcel.name : stagedPath(ledger.token, link, parcel.key);

export const targetOf = (context: Context, parcel: Parcel, link: Ends): string =>
  context.places.urlOf(link.to, targetPath(context, parcel, link));

/** A relay's staging folder, for people. */
export const shownStaging = ({ places, ledger }: Context, relay: string): string =>
  displayed(places.urlOf(relay, stagingFolder(ledger.token, relay)));

/** Where a hop reads a file: our staged copy at that site, or else the site's own replica. */
export function sourceOf(context: Context, parcel: Parcel, { from }: Ends): string {
  const staged = parcel.copyAt(from);
  return staged ? targetOf(context, parcel, staged.link) : context.places.urlOf(from, parcel.name);
}
