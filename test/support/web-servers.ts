import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { findProgram } from './requirements.js';
import { scratchFolder } from './scratch.js';

// Each function serves a folder on loopback for the current test, needs no root, and resolves with the folder's URL.

/** `directives` go in the server block. */
export function startNginx(folder, directives = '') {
  return start('nginx', (port, home) => {
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${home};`);
    const configuration = `
      daemon off; master_process off; pid ${home}/pid;
      events { worker_connections 1024; }
      http {
        access_log off; sendfile on; ${temporary.join(' ')}
        server { listen 127.0.0.1:${port}; root "${folder}"; autoindex on; ${directives} }
      }`;
    return ['-e', 'stderr', '-p', home, '-c', written(home, configuration)];
  });
}

/** `directives` may be, for example, `IndexOptions FancyIndexing`. */
export function startApache(folder, directives = '') {
  return start('apache2', (port, home) => {
    const modules = ['mpm_event', 'authz_core', 'dir', 'autoindex'];
    const configuration = `
      ${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join('\n')}
      ${process.getuid() === 0 ? 'User nobody\nGroup nogroup' : ''}
      ServerName 127.0.0.1
      Listen 127.0.0.1:${port}
      PidFile ${home}/pid
      DefaultRuntimeDir ${home}
      ErrorLog ${home}/errors
      DocumentRoot "${folder}"
      Options Indexes FollowSymLinks
      ${directives}`;
    return ['-X', '-d', home, '-f', written(home, configuration)];
  });
}

export function startPythonServer(folder) {
  return start('python3', (port) => ['-m', 'http.server', '--bind', '127.0.0.1', '--directory', folder, `${port}`]);
}

async function start(program, argumentsFor) {
  const port = await freePort();
  const server = spawn(findProgram(program), argumentsFor(port, scratchFolder()), {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(server, 'exit');
  let complaints = '';
  server.stderr.on('data', (text) => {
    complaints += text;
  });
  onTestFinished(async () => {
    server.kill('SIGKILL');
    await exited;
  });
  while (!(await accepts(port))) {
    if (server.exitCode !== null || server.signalCode !== null)
      throw new Error(`${program} did not start: ${complaints}`);
    await sleep(20);
  }
  return `http://127.0.0.1:${port}/`;
}

function written(home, configuration) {
  const path = join(home, 'server.conf');
  writeFileSync(path, configuration);
  return path;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function accepts(port) {
  const socket = connect(port, '127.0.0.1');
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
