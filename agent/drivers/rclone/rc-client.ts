import { Agent, type IncomingMessage, request } from 'node:http';
import { Pool } from '../http/wire/undici-client.js';
import { TransferError } from '../transfer-error.js';

const HOST = '127.0.0.1';

export interface Answer {
  status: number;
  text: string;
}

/** The connections to one rclone. Every file takes a call or more, so calls go without the cost of Node's streams. */
export class RcClient {
  private readonly calls: Pool;
  private readonly reads = new Agent({ keepAlive: true });

  constructor(
    private readonly port: number,
    private readonly authorization: string,
  ) {
    // A call that copies a file is answered when the file is whole.
    this.calls = new Pool(`http://${HOST}:${port}`, { headersTimeout: 0, bodyTimeout: 0 });
  }

  post(path: string, json: string): Promise<Answer> {
    const headers = { authorization: this.authorization, 'content-type': 'application/json' };
    const chunks: Buffer[] = [];
    let status = 0;
    return new Promise((resolve, reject) => {
      this.calls.dispatch(
        { method: 'POST', path, headers, body: json },
        {
          onRequestStart() {},
          onResponseStart(_, statusCode) {
            status = statusCode;
          },
          onResponseData: (_, chunk) => void chunks.push(chunk),
          onResponseEnd: () => resolve({ status, text: Buffer.concat(chunks).toString() }),
          onResponseError: (_, error) => reject(unanswered(error)),
        },
      );
    });
  }

  get(path: string, range?: string, signal?: AbortSignal): Promise<IncomingMessage> {
    const headers = { authorization: this.authorization, ...(range ? { range } : {}) };
    return new Promise((resolve, reject) => {
      request({ host: HOST, port: this.port, agent: this.reads, path, headers, signal }, resolve)
        .on('error', (error) => reject(unanswered(error)))
        .end();
    });
  }

  close(): void {
    this.reads.destroy();
    void this.calls.destroy();
  }
}

const unanswered = (error: Error): TransferError =>
  new TransferError('transient', `rclone stopped answering: ${error.message}`);
