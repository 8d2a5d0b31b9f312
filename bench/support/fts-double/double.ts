// A test double of the FTS3 REST server, written from its contract. It moves files with real GridFTP.
import { constants } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createServer, type Server } from 'node:https';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { answer, errorPage } from './answer.js';
import { authenticator } from './authenticate.js';
import { Delegations } from './delegations.js';
import { Faults } from './faults.js';
import { createGrid, type Grid } from './grid.js';
import type { HttpError, Job } from './model.js';
import type { Answer, Service } from './route.js';
import { Scheduler } from './scheduler.js';
import { issueToken } from './tokens.js';

/** What the double runs. */
export const FTS_DOUBLE = ['openssl', 'grid-proxy-init', 'stdbuf', 'globus-url-copy', 'globus-gridftp-server'];

export interface DoubleOptions extends Partial<Pick<FtsDouble, 'maxActive' | 'queueDelayMs' | 'duplicateCheck'>> {
  /** How often the queue is served. A real server takes 2 s. */
  tickMs?: number;
}

export interface LoggedRequest {
  at: number;
  method: string;
  /** With its query. */
  path: string;
  /** Parsed, if it is JSON. */
  body: unknown;
  status: number;
}

export async function startFtsDouble({ tickMs = 10, ...settings }: DoubleOptions = {}): Promise<FtsDouble> {
  const grid = await createGrid(mkdtempSync(join(tmpdir(), 'fts-double-')));
  const double = new FtsDouble(grid, await grid.proxy('proxy.pem'), tickMs);
  await once(double.server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(double, settings);
}

export class FtsDouble extends Scheduler implements Service {
  readonly archived = new Map<string, Job>();
  readonly requests: LoggedRequest[] = [];
  readonly delegations: Delegations;
  /** The environment of a user with a token, and of one with a proxy. */
  readonly env: Record<'token' | 'proxy', Record<string, string>>;
  readonly server: Server;
  duplicateCheck = false;
  private readonly losses = new Faults();
  private readonly refusals = new Faults<number>();
  private readonly authenticate: ReturnType<typeof authenticator>;
  private readonly ticker: NodeJS.Timeout;

  constructor(
    readonly grid: Grid,
    proxyFile: string,
    tickMs: number,
  ) {
    const delegations = new Delegations(grid);
    const trust = { X509_CERT_DIR: grid.certDir };
    super(({ cred_id }) => ({ ...trust, X509_USER_PROXY: delegations.get(cred_id)?.file ?? grid.file('none') }));
    this.delegations = delegations;
    this.authenticate = authenticator(grid);
    this.env = {
      token: { ...trust, BEARER_TOKEN: issueToken() },
      proxy: { ...trust, X509_USER_PROXY: proxyFile, BEARER_TOKEN: '', BEARER_TOKEN_FILE: '' },
    };
    const [cert, key] = ['host.pem', 'host.key'].map((name) => readFileSync(grid.file(name)));
    // Chains are checked with each request, and a resumed session would have none.
    const clients = { requestCert: true, rejectUnauthorized: false, secureOptions: constants.SSL_OP_NO_TICKET };
    this.server = createServer({ cert, key, ...clients }, (request, response) => {
      this.serve(request, response).catch(() => response.destroy());
    });
    this.ticker = setInterval(() => this.tick(), tickMs);
  }

  get url(): string {
    return `https://localhost:${(this.server.address() as AddressInfo).port}`;
  }

  /** Acts on the requests whose `METHOD /path` matches, and then hangs up. */
  loseReplies(requests: RegExp, times = 1): void {
    this.losses.plan(requests, times, true);
  }

  /** Answers them with an error page, and does not act. */
  refuse(requests: RegExp, times = 1, status = 503): void {
    this.refusals.plan(requests, times, status);
  }

  failFiles(sources: RegExp, { times = 1, recoverable = true, reason = 'TRANSFER [70] Connection reset' } = {}): void {
    this.failures.plan(sources, times, { reason, recoverable });
  }

  /** As an operator would, when their turn comes. */
  cancelFiles(sources: RegExp, times = 1): void {
    this.cancellations.plan(sources, times, true);
  }

  /** They arrive with one bit changed. */
  corruptFiles(sources: RegExp, times = 1): void {
    this.corruptions.plan(sources, times, true);
  }

  archive(jobId: string): void {
    const job = this.jobs.get(jobId);
    if (job) this.archived.set(jobId, job);
    this.jobs.delete(jobId);
  }

  /** Waits until every job is over. */
  async idle(): Promise<void> {
    while (this.processes.size > 0 || [...this.jobs.values()].some((job) => !job.job_finished)) await sleep(10);
  }

  stop = async (): Promise<void> => {
    clearInterval(this.ticker);
    this.server.close().closeAllConnections();
    for (const { stopper } of this.processes) stopper.abort();
    await Promise.all([...this.processes].map(({ ended }) => ended));
    rmSync(this.grid.file(''), { recursive: true, force: true, maxRetries: 3 });
  };

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = '', url: path = '' } = request;
    const body = await text(request);
    const refusal = this.refusals.take(`${method} ${path}`);
    const reply: Answer = refusal
      ? errorPage(refusal)
      : await this.authenticate(request).then(
          (user) => answer(request, body, user, this),
          ({ status = 500, message }: HttpError) => errorPage(status, message),
        );
    const { status = 200 } = reply;
    this.requests.push({ at: Date.now(), method, path, body: parsedIfJson(body), status });
    if (!refusal && this.losses.take(`${method} ${path}`)) return void response.destroy();
    const [type, content] =
      'json' in reply
        ? ['application/json', JSON.stringify(reply.json)]
        : [`text/${status < 400 ? 'plain' : 'html'}`, reply.text];
    response.writeHead(status, { 'content-type': type }).end(content);
  }
}

function parsedIfJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return body;
  }
}
