import { randomBytes } from 'node:crypto';
import { closeSync } from 'node:fs';
import { Agent, type IncomingMessage, type RequestOptions, request } from 'node:http';
import { redact } from '../../secrets.js';
import { type Program, runProgram } from '../program.js';
import { TransferError } from '../transfer-error.js';
import { failureOf } from './failures.js';
import { openPasswordFile } from './password-file.js';

const SERVING = /Serving remote control on \[?http:\/\/127\.0\.0\.1:(\d+)\//;
const USER = 'xfertune';
const KEPT_LOG_CHARACTERS = 4096;
const LOG_PREFIX = /^[\d/]+ [\d:.]+ (?:[A-Z]+ ?: )?/;
const PATH_PARAMETERS = ['remote', 'srcRemote', 'dstRemote'];

export interface Launch {
  program: Program;
  args: readonly string[];
  env: Record<string, string | undefined>;
  /** Kept out of every error. */
  secrets: readonly string[];
  /** Whether rclone can open a file that it inherits, by way of /proc. */
  inheritsFiles: boolean;
}

/** One run of `rclone rcd`, on a loopback port of its own choice, behind a password that only this process knows. */
export class Daemon {
  /** Resolves, with rclone's last words, once the process has gone. */
  readonly ended: Promise<string>;
  hasEnded = false;
  private readonly port: Promise<number>;
  private readonly password = randomBytes(16).toString('base64url');
  private readonly agent = new Agent({ keepAlive: true });
  private readonly stopping = new AbortController();

  constructor(private readonly launch: Launch) {
    let log = '';
    let serving = (_port: number): void => {};
    const descriptor = launch.inheritsFiles ? openPasswordFile(USER, this.password) : undefined;
    const login =
      descriptor === undefined
        ? { RCLONE_RC_USER: USER, RCLONE_RC_PASS: this.password }
        : { RCLONE_RC_HTPASSWD: '/proc/self/fd/3' };
    const exit = runProgram(launch.program, {
      args: ['rcd', '--rc-addr=127.0.0.1:0', '--rc-serve', ...launch.args],
      env: { ...launch.env, ...login },
      descriptor,
      input: '',
      signal: this.stopping.signal,
      onOutput: () => {},
      onErrorOutput: (more) => {
        const port = SERVING.exec(log + more)?.[1];
        if (port) serving(Number(port));
        log = (log + more).slice(-KEPT_LOG_CHARACTERS);
      },
    });
    if (descriptor !== undefined) closeSync(descriptor);
    this.ended = exit
      .catch((error: Error) => error.message)
      .then((status) => {
        this.hasEnded = true;
        this.agent.destroy();
        const lastWords = log.trim().split('\n').at(-1)?.replace(LOG_PREFIX, '');
        return this.redacted(typeof status === 'number' && lastWords ? lastWords : String(status));
      });
    this.port = new Promise((resolve, reject) => {
      serving = resolve;
      void this.ended.then((why) => reject(new TransferError('fatal', `rclone did not start: ${why}`)));
    });
    this.port.catch(() => {});
  }

  async call<Reply>(method: string, parameters: Record<string, unknown> = {}): Promise<Reply> {
    const headers = { 'content-type': 'application/json' };
    const reply = await this.send({ method: 'POST', path: `/${method}`, headers }, JSON.stringify(parameters));
    if (reply.statusCode === 200) return JSON.parse(await textOf(reply));
    throw await this.failureIn(
      reply,
      PATH_PARAMETERS.flatMap((name) => (parameters[name] ? String(parameters[name]) : [])),
    );
  }

  /** The content of a file, or of the bytes that `range` names as HTTP does. */
  async read(remote: string, path: string, range?: string, signal?: AbortSignal): Promise<IncomingMessage> {
    const address = `/%5B${remote}%5D/${path.split('/').map(encodeURIComponent).join('/')}`;
    const reply = await this.send({ path: address, headers: range ? { range } : {}, signal });
    if (reply.statusCode !== (range ? 206 : 200)) throw await this.failureIn(reply, [path]);
    return reply;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.ended;
  }

  private async send(options: RequestOptions, body?: string): Promise<IncomingMessage> {
    const target = { host: '127.0.0.1', port: await this.port, agent: this.agent, auth: `${USER}:${this.password}` };
    return new Promise((resolve, reject) => {
      request({ ...target, ...options }, resolve)
        .on('error', (error) => reject(new TransferError('transient', `rclone stopped answering: ${error.message}`)))
        .end(body);
    });
  }

  private async failureIn(reply: IncomingMessage, paths: string[]): Promise<TransferError> {
    const body = await textOf(reply);
    // The rest of a JSON error repeats the call, and with it the connection string.
    const message: string = body.startsWith('{') ? JSON.parse(body).error : `${reply.statusCode} ${body}`;
    return failureOf(this.redacted(message), paths);
  }

  private redacted(message: string): string {
    return redact(message, this.launch.secrets);
  }
}

function textOf(reply: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  return new Promise((resolve, reject) => {
    reply.on('data', (chunk) => chunks.push(chunk));
    reply.on('end', () => resolve(Buffer.concat(chunks).toString())).on('error', reject);
  });
}
