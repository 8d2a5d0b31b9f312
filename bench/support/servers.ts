import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Daemon, startDaemon } from './daemon.js';

export const IS_ROOT = process.getuid?.() === 0;

/** An anonymous GridFTP server for the whole file system. Started by root, it acts as `nobody`. */
export function startGridFtpServer(flags: string[] = [], env: Record<string, string> = {}): Promise<Daemon> {
  const anonymous = ['-aa', ...(IS_ROOT ? ['-anonymous-user', 'nobody'] : [])];
  const loopback = ['-control-interface', '127.0.0.1', '-data-interface', '127.0.0.1'];
  return startDaemon(
    'globus-gridftp-server',
    (port) => ['-s', '-p', String(port), ...anonymous, ...loopback, ...flags],
    env,
  );
}

/** nginx with directory indexes. `stateFolder` takes its configuration and temporary files. */
export const startNginx = (root: string, stateFolder: string): Promise<Daemon> =>
  startDaemon('nginx', (port) => nginxArguments(root, stateFolder, `127.0.0.1:${port}`));

export function nginxArguments(root: string, stateFolder: string, listen: string, directives = ''): string[] {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path tmp;`);
  const configuration = `daemon off; master_process off; pid nginx.pid; events { worker_connections 2048; }
    http { access_log off; sendfile on; ${temporary.join(' ')} server { listen ${listen}; root "${root}"; autoindex on; ${directives} } }`;
  writeFileSync(join(stateFolder, 'nginx.conf'), configuration);
  return ['-p', stateFolder, '-c', 'nginx.conf', '-e', 'error.log'];
}
