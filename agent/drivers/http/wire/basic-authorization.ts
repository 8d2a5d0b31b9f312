import { unescape as decodeLeniently } from 'node:querystring';

export const basicAuthorization = (nameAndPassword: string): string =>
  `Basic ${Buffer.from(nameAndPassword).toString('base64')}`;

/** The header value for the name and password in a URL, if it has them. */
export const authorizationIn = ({ username, password }: URL): string | null =>
  username || password ? basicAuthorization(`${decodeLeniently(username)}:${decodeLeniently(password)}`) : null;
