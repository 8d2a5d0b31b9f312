import { BASE_ID, uuid5 } from './build-job.js';
import { ftsTime, HttpError } from './model.js';
import type { Answer, Call, Route } from './route.js';

export const ACCOUNT_ROUTES: Route[] = [
  [/^GET \/whoami$/, whoami],
  [/^GET \/delegation\/(\w+)$/, forOwner(view)],
  [/^DELETE \/delegation\/(\w+)$/, forOwner(remove)],
  [
    /^GET \/delegation\/(\w+)\/request$/,
    forOwner(async ({ service, user }) => ({ text: await service.delegations.request(user) })),
  ],
  [/^(?:PUT|POST) \/delegation\/(\w+)\/credential$/, forOwner(accept)],
];

function whoami({ user: { user_dn, vos, delegation_id, method, mayConfigure } }: Call): Answer {
  const level = { transfer: 'vo', ...(mayConfigure && { config: 'all' }) };
  const ids = { delegation_id, base_id: BASE_ID, vos_id: vos.map((vo) => uuid5(BASE_ID, vo)) };
  return { json: { user_dn, dn: [user_dn], vos, voms_cred: [], roles: [], level, method, is_root: false, ...ids } };
}

function forOwner(handle: Route[1]): Route[1] {
  return (call, id) => {
    if (id !== call.user.delegation_id)
      throw new HttpError(403, 'The requested ID and the credentials ID do not match');
    return handle(call);
  };
}

function view({ service, user }: Call): Answer {
  const held = service.delegations.get(user.delegation_id);
  return { json: held ? { termination_time: ftsTime(held.expires), voms_attrs: [''] } : null };
}

function remove({ service, user }: Call): Answer {
  if (!service.delegations.delete(user.delegation_id)) throw new HttpError(404, 'Delegated credentials not found');
  return { status: 204, text: '' };
}

async function accept({ service, user, body }: Call): Promise<Answer> {
  await service.delegations.accept(user, body);
  return { status: 201, text: '' };
}
