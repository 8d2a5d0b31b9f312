import type { IncomingMessage } from 'node:http';
import { ACCOUNT_ROUTES } from './account-routes.js';
import { JOB_ROUTES } from './job-routes.js';
import { LINK_ROUTES } from './link-routes.js';
import { HttpError, type User } from './model.js';
import type { Answer, Service } from './route.js';
import { statusLine } from './views.js';

const ROUTES = [...ACCOUNT_ROUTES, ...JOB_ROUTES, ...LINK_ROUTES];
/** Apache's LimitRequestLine, which bounds how many job ids one request can name. */
const MOST_REQUEST_LINE = 8190;

export async function answer(request: IncomingMessage, body: string, user: User, service: Service): Promise<Answer> {
  const { method, url = '', headers } = request;
  if (url.length > MOST_REQUEST_LINE) return errorPage(414);
  const { pathname, searchParams: query } = new URL(url, 'https://localhost');
  if (user.method === 'unauthenticated' && pathname !== '/whoami') return errorPage(403);
  try {
    for (const [pattern, handle] of ROUTES) {
      const groups = pattern.exec(`${method} ${pathname}`)?.slice(1).map(decodeURIComponent);
      if (groups)
        return await handle({ service, user, query, body, contentType: headers['content-type'] ?? '' }, ...groups);
    }
    throw new HttpError(404, 'The requested URL was not found on the server');
  } catch (error) {
    const status = error instanceof HttpError ? error.status : 500;
    return { status, json: { status: statusLine(status), message: (error as Error).message } };
  }
}

/** Failures that come before the application are not in JSON. */
export const errorPage = (status: number, words = ''): Answer => ({
  status,
  text: `<!DOCTYPE HTML>\n<html><head><title>${statusLine(status)}</title></head><body><h1>${statusLine(status)}</h1><p>${words}</p></body></html>`,
});
