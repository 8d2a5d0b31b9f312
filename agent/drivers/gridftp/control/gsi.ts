import { Duplex } from 'node:stream';
import { connect, type TLSSocket } from 'node:tls';
import { promisify } from 'node:util';
import { TransferError } from '../../transfer-error.js';
import { classify } from '../failures.js';
import type { Credentials } from '../tool-flags.js';
import type { Connection, Wire } from './connection.js';
import { tlsOptions } from './gsi-identity.js';

const NO_DELEGATION = '0';

/**
 * GSI is TLS carried in FTP commands (RFC 2228): the handshake in ADAT, each later command in ENC, and the replies
 * under codes 631 to 633, all in base64.
 */
export async function secureWire(plain: Connection, wire: Wire, host: string, credentials: Credentials): Promise<Wire> {
  const options = await tlsOptions(host, credentials);
  const offer = await plain.send('AUTH GSSAPI');
  if (offer.code !== 334) throw new TransferError('fatal', `the server does not offer GSI: ${offer.lines.at(-1)}`);

  let sendToken: (token: string) => void;
  const carrier = new Duplex({
    read() {},
    // The server wants each flight of the handshake in one command.
    writev(chunks, done) {
      sendToken(Buffer.concat(chunks.map(({ chunk }) => chunk)).toString('base64'));
      done();
    },
  });
  const tls = await new Promise<TLSSocket>((resolve, reject) => {
    sendToken = (token) => {
      plain.send(`ADAT ${token}`).then(({ code, lines }) => {
        const answer = /ADAT=(\S+)/.exec(lines.join(' '))?.[1];
        if (answer) carrier.push(Buffer.from(answer, 'base64'));
        if (code === 235) resolve(socket);
        else if (code !== 335) reject(classify(lines.join('\n')));
      }, reject);
    };
    const socket = connect({ ...options, socket: carrier }, () => socket.write(NO_DELEGATION));
    socket.on('error', (error) => reject(new TransferError('fatal', `GSI failed: ${error.message}`)));
  });

  plain.detach();
  sendToken = (token) => wire.write(`ENC ${token}\r\n`);
  unwrapReplies(wire, carrier, tls);
  return { incoming: tls, write: oneRecordEach(tls), destroy: wire.destroy };
}

function unwrapReplies({ incoming }: Wire, carrier: Duplex, tls: TLSSocket): void {
  let partLine = '';
  incoming.on('data', (text: string) => {
    const lines = (partLine + text).split('\r\n');
    partLine = lines.pop() ?? '';
    for (const line of lines) {
      if (/^63[1-3]/.test(line)) carrier.push(Buffer.from(line.slice(4), 'base64'));
      else tls.destroy(classify(line));
    }
  });
  incoming.on('close', () => tls.destroy());
}

/** The server takes one command from each ENC, and Node would merge writes that wait together. */
function oneRecordEach(tls: TLSSocket): (text: string) => void {
  const write = promisify<string, void>((text, done) => tls.write(text, (error) => done(error ?? null)));
  let last = Promise.resolve();
  return (text) => {
    // A failed write also raises an error on the socket, which is where the connection hears of it.
    last = last.then(() => write(text)).catch(() => {});
  };
}
