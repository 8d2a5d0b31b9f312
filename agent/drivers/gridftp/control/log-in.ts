import { connect } from 'node:net';
import { unescape as decodeLeniently } from 'node:querystring';
import { asTransferError, TransferError } from '../../transfer-error.js';
import { classify } from '../failures.js';
import type { Credentials } from '../tool-flags.js';
import { Connection, type Reply, type Wire } from './connection.js';

const DEFAULT_PORTS: Record<string, number> = { 'ftp:': 21, 'gsiftp:': 2811 };

/** Opens a control connection the way globus-url-copy would for this URL. */
export async function logIn(
  server: URL,
  credentials: Credentials,
  stallSeconds: number,
  signal: AbortSignal,
): Promise<Connection> {
  const wire = server.protocol === 'sshftp:' ? await (await import('./ssh.js')).sshWire(server) : tcpWire(server);
  let connection = new Connection(wire, stallSeconds);
  const abort = (): void => connection.fail(signal.reason);
  signal.addEventListener('abort', abort);
  wire.incoming.once('close', () => signal.removeEventListener('abort', abort));
  try {
    signal.throwIfAborted();
    expectSuccess(await connection.nextReply());
    if (server.protocol === 'gsiftp:') {
      const { secureWire } = await import('./gsi.js');
      connection = new Connection(await secureWire(connection, wire, server.hostname, credentials), stallSeconds);
    }
    const [user, password] = accountOn(server);
    const greeted = expectSuccess(await connection.send(`USER ${user}`));
    if (greeted.code === 331) expectSuccess(await connection.send(`PASS ${password}`));
    return connection;
  } catch (cause) {
    connection.fail(cause);
    const { kind, message } = asTransferError(cause);
    // Whatever the words, a failed login is not about one file.
    throw new TransferError(kind === 'transient' || kind === 'refused' ? kind : 'fatal', `${server.host}: ${message}`);
  }
}

function tcpWire({ hostname, port, protocol }: URL): Wire {
  const socket = connect({
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port || DEFAULT_PORTS[protocol]),
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: 30_000,
  });
  // A system call and a packet for each command would cost more than a small file does.
  const write = (text: string): void => {
    if (!socket.writableCorked) {
      socket.cork();
      setImmediate(() => socket.uncork());
    }
    socket.write(text);
  };
  return { incoming: socket, write, destroy: () => socket.destroy() };
}

function accountOn({ protocol, username, password }: URL): [user: string, password: string] {
  // ssh has settled who we are.
  if (protocol === 'sshftp:') return ['anonymous', 'globus@'];
  const user = decodeLeniently(username) || (protocol === 'gsiftp:' ? ':globus-mapping:' : 'anonymous');
  const secret = decodeLeniently(password) || 'globus@';
  if (/[\r\n]/.test(user + secret)) throw new TransferError('fatal', 'a user name or password holds a line break');
  return [user, secret];
}

function expectSuccess(reply: Reply): Reply {
  if (reply.code >= 400) throw classify(reply.lines.join('\n'));
  return reply;
}
