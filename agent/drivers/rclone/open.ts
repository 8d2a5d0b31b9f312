import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../logs/input-error.js';
import { REMOTE_SCHEME, remoteOf, schemeOf } from '../../location.js';
import type { DriverOptions } from '../driver.js';
import type { Launch } from './daemon.js';
import { aliasOf, ENDS, launchFor } from './launch.js';
import { Remote, type RemoteOptions } from './remote.js';
import { Session } from './session.js';
import { minorVersionIn, VERSIONS } from './version.js';
import type { Ends } from './whole-file.js';

/** A mistake in a remote's definition shows at once. What takes longer is the network's, and for the copy to report. */
const DEFINITION_CHECK_MS = 2000;
const BAD_DEFINITION =
  /didn't find (section|backend)|couldn't (parse|decrypt|find type)|is it obscured|unsupported protocol scheme/i;

export interface Opened extends Ends {
  session: Session;
  version: number;
}

/** Starts rclone, and finds out what it is and what the two ends are. */
export async function open(options: DriverOptions): Promise<Opened> {
  const session = await start(await launchFor(options), options.maxConnections);
  try {
    const version = await versionOf(session);
    const [source = null, destination = null] = await Promise.all(ENDS.map((end) => remoteAt(end, options, session)));
    const remotes = [source, destination].filter((remote) => remote !== null);
    if (isHeldBackByPacer(remotes)) await session.daemon.call('options/set', { main: { FsCacheExpireDuration: 0 } });
    await Promise.race([Promise.all(remotes.map(checkDefinition)), sleep(DEFINITION_CHECK_MS, null, { ref: false })]);
    return { session, version, source, destination };
  } catch (error) {
    // A configuration that cannot be read ends rclone, at the first call that needs it.
    const lastWords = await Promise.race([session.ended, sleep(error instanceof InputError ? 0 : 500, null)]);
    await session.close();
    if (error instanceof InputError) throw error;
    const why = lastWords ?? (error as Error).message;
    throw new InputError(`rclone cannot run: ${why}`);
  }
}

/** A sandbox or a wrapper may keep the password file from rclone, which then answers no call. */
async function start(launch: Launch, maxConnections: number): Promise<Session> {
  const session = new Session(launch, maxConnections);
  if (!launch.inheritsFiles) return session;
  try {
    await session.daemon.call('rc/noop');
    return session;
  } catch {
    await session.close();
    return new Session({ ...launch, inheritsFiles: false }, maxConnections);
  }
}

async function versionOf({ daemon }: Session): Promise<number> {
  const { version } = await daemon.call<{ version: string }>('core/version');
  const minor = minorVersionIn(version) ?? VERSIONS.oldestSupported;
  if (minor >= VERSIONS.oldestSupported) return minor;
  throw new InputError(`Expected rclone 1.${VERSIONS.oldestSupported} or later, but the one on the PATH is ${version}`);
}

async function remoteAt(end: (typeof ENDS)[number], options: DriverOptions, session: Session): Promise<Remote | null> {
  if (schemeOf(options[end]) !== REMOTE_SCHEME) return null;
  const root = remoteOf(options[end]);
  const { name } = root;
  const defined = name.startsWith(':')
    ? { type: name.slice(1) }
    : { ...(await session.daemon.call<RemoteOptions>('config/get', { name })), ...variablesOf(name) };
  if (!defined.type) {
    throw new InputError(
      `rclone has no remote named "${name}"; see rclone listremotes. For a local name with a colon, write ./ before it`,
    );
  }
  return new Remote(session, root, aliasOf(end), { ...defined, ...Object.fromEntries(root.options) });
}

function variablesOf(name: string): RemoteOptions {
  const prefix = `RCLONE_CONFIG_${name.toUpperCase()}_`;
  const own = Object.entries(process.env).filter(([variable]) => variable.startsWith(prefix));
  return Object.fromEntries(own.map(([variable, value]) => [variable.slice(prefix.length).toLowerCase(), value]));
}

/**
 * rclone starts at most 100 calls a second on a WebDAV remote, whatever cc is. With its cache of remotes off, each call
 * is paced alone. That suits only remotes that need no login to set up, and whose pace the user has not chosen.
 */
function isHeldBackByPacer(remotes: Remote[]): boolean {
  const isPlainWebDav = ({ options }: Remote): boolean =>
    options.type === 'webdav' &&
    options.vendor !== 'sharepoint' &&
    !options.bearer_token_command &&
    !options.pacer_min_sleep;
  return remotes.some(isPlainWebDav) && remotes.every((remote) => remote.isHttp || isPlainWebDav(remote));
}

async function checkDefinition(remote: Remote): Promise<void> {
  await remote.reach().catch(({ message }: Error) => {
    if (BAD_DEFINITION.test(message)) throw new InputError(`rclone cannot use ${remote.name}: ${message}`);
  });
}
