import { z } from 'zod';
import { ftsTime, HttpError } from './model.js';
import { type Answer, type Call, jsonOf, type Route } from './route.js';

export const LINK_ROUTES: Route[] = [
  [/^POST \/config\/links$/, forOperator(configure)],
  [/^GET \/config\/links$/, forOperator(({ service }) => ({ json: [...service.links.values()] }))],
  [/^GET \/config\/links\/([^/]+)$/, forOperator(view)],
  [/^DELETE \/config\/links\/([^/]+)$/, forOperator(remove)],
  [/^GET \/optimizer\/current$/, current],
];

// The real server stores any text here, but only a storage element's name ever matches a transfer.
const storage = z
  .string()
  .regex(/^(\*|[a-z][a-z0-9+.-]*:\/\/[^/:]+)$/)
  .default('*');
const schema = z.strictObject({
  symbolicname: z.string().min(1).max(255),
  source: storage,
  destination: storage,
  min_active: z.int().default(2),
  max_active: z.int().default(2),
  optimizer_mode: z.int().min(0).max(3).optional(),
  nostreams: z.int().min(0).optional(),
  tcp_buffer_size: z.int().min(0).optional(),
  no_delegation: z.boolean().optional(),
});

function forOperator(handle: Route[1]): Route[1] {
  return (call, ...groups) => {
    if (!call.user.mayConfigure) throw new HttpError(403, 'Not enough permissions');
    return handle(call, ...groups);
  };
}

function configure(call: Call): Answer {
  const { data, error } = schema.safeParse(jsonOf(call));
  if (!data) throw new HttpError(400, z.prettifyError(error));
  if (data.min_active > data.max_active) throw new HttpError(400, 'max_active is lower than min_active');
  call.service.links.set(data.symbolicname, data);
  return { status: 201, json: data };
}

function view({ service }: Call, name: string): Answer {
  if (!service.links.has(name)) throw new HttpError(404, `Link ${name} does not exist`);
  return { json: service.links.get(name) };
}

function remove({ service }: Call, name: string): Answer {
  service.links.delete(name);
  return { status: 204, text: '' };
}

function current({ service, query }: Call): Answer {
  const [source_se, dest_se] = [query.get('source_se') ?? '*', query.get('dest_se') ?? '*'];
  const active = service.configOf(source_se, dest_se)?.max_active ?? service.maxActive;
  return { json: [{ source_se, dest_se, active, nostreams: 1, ema: 0, datetime: ftsTime() }] };
}
