import { z } from 'zod';
import type { LogSource, Site } from '../site.js';
import * as is from './values.js';

export const CONFIG_VERSION = 1;

/** Turns the file's keys, which are spelt as the flags are, into a `Site`. Relative paths start from `folder`. */
export function siteSchema(folder: string): z.ZodType<Omit<Site, 'file'>> {
  const path = is.pathFrom(folder);
  const keys = section({
    version: z.literal(String(CONFIG_VERSION), `expected ${CONFIG_VERSION}`),
    home: path,
    sources: orEmpty(z.array(sourceSchema(folder)), []),
    aliases: orEmpty(ALIASES, {}),
    paths: orEmpty(z.array(PATH_RULE), []),
    retention: is.days,
    'stale-after': is.days,
    schedule: section({ at: is.timeOfDay }),
    report: section({ out: is.pageFrom(folder) }),
    serve: section({ host: is.host, port: is.whole(0, 65_535), 'token-file': path }),
    client: section({ server: is.serverUrl, 'token-file': path }),
  });
  return keys
    .refine(({ version }) => version, { path: ['version'], error: `missing. Start with "version: ${CONFIG_VERSION}"` })
    .transform(({ home, sources = [], aliases = {}, paths = [], serve, client, ...rest }) => ({
      ...{ home, sources, aliases, paths },
      retentionDays: rest.retention,
      staleAfterDays: rest['stale-after'],
      schedule: rest.schedule ?? {},
      report: rest.report ?? {},
      serve: { host: serve?.host, port: serve?.port, tokenFile: serve?.['token-file'] },
      client: { server: client?.server, tokenFile: client?.['token-file'] },
    }));
}

/** A heading whose entries are all commented out is no mistake. */
const orEmpty = <Schema extends z.ZodType>(schema: Schema, empty: unknown) =>
  z.preprocess((value) => value || empty, schema);

/** Every key is optional, and no other is allowed. */
const section = <Shape extends z.ZodRawShape>(shape: Shape) =>
  orEmpty(z.strictObject(shape, { error: Object.keys(shape).join(' ') }).partial(), {});

const LINK = { 'bandwidth-mbps': is.positive, 'rtt-ms': is.positive, buffer: is.size };
const LIMIT = is.whole(1, 1e6);

const linkOf = (keys: Partial<Record<keyof typeof LINK, number>>) => ({
  bandwidthMbps: keys['bandwidth-mbps'],
  rttMs: keys['rtt-ms'],
  bufferBytes: keys.buffer,
});

const PATH_RULE = section({
  ...{ source: is.endpoint, destination: is.endpoint, ...LINK },
  ...{ 'max-cc': LIMIT, 'max-p': LIMIT, 'max-streams': LIMIT },
})
  .transform(({ source, destination, ...keys }) => ({
    ...{ source, destination },
    values: { ...linkOf(keys), maxCc: keys['max-cc'], maxP: keys['max-p'], maxStreams: keys['max-streams'] },
  }))
  // Most likely a stray dash has parted the ends from their limits, which would then hold everywhere.
  .refine(({ values }) => Object.values(values).some(Boolean), 'expected a limit or a link fact for this path');

const ALIASES = z
  .record(
    is.endpoint,
    z.preprocess((names) => (typeof names === 'string' ? [names] : names), z.array(is.endpoint)),
  )
  .superRefine((aliases, context) => {
    const owners = new Map(Object.keys(aliases).map((main) => [main.toLowerCase(), main]));
    for (const [main, others] of Object.entries(aliases)) {
      for (const name of others) {
        const owner = owners.get(name.toLowerCase()) ?? main;
        if (owner !== main) context.addIssue({ code: 'custom', path: [main], message: `${name} also names ${owner}` });
        owners.set(name.toLowerCase(), owner);
      }
    }
  });

function sourceSchema(folder: string) {
  const path = is.pathFrom(folder);
  const forFts = { 'fts-hours': is.whole(1, 366 * 24), 'token-file': path, 'proxy-file': path };
  const entry = section({
    ...{ path: is.pattern, 'fts-endpoint': is.ftsEndpoint, ...forFts },
    ...{ source: is.endpoint, destination: is.endpoint, tool: is.tool, ...LINK },
  }).transform((keys, context): LogSource => {
    const refuse = (message: string, ...path: string[]): never => {
      context.addIssue({ code: 'custom', message, path });
      return z.NEVER;
    };
    const { path, 'fts-endpoint': ftsEndpoint, 'token-file': tokenFile, 'proxy-file': proxyFile } = keys;
    const facts = { source: keys.source, destination: keys.destination, tool: keys.tool, ...linkOf(keys) };
    if (tokenFile && proxyFile) return refuse('expected either this or token-file', 'proxy-file');
    if (ftsEndpoint && !path) return { ftsEndpoint, ftsHours: keys['fts-hours'], tokenFile, proxyFile, facts };
    if (ftsEndpoint || !path) return refuse('expected either path or fts-endpoint');
    const stray = Object.keys(forFts).find((key) => key in keys);
    return stray ? refuse('this goes only with fts-endpoint', stray) : { path, facts };
  });
  return z.preprocess((typed) => (typeof typed === 'string' ? { path: typed } : typed), entry);
}
