import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startDaemon } from '../../bench/support/daemon.js';
import { nginxArguments } from '../../bench/support/servers.js';
import { scratchFolder } from './scratch.js';

// Each function serves a folder on loopback for the current test, needs no root, and resolves with the folder's URL.

/** `directives` go in the server block. */
export function startNginx(folder, directives = '') {
  return start('nginx', (port, home) => nginxArguments(folder, home, `127.0.0.1:${port}`, directives));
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
  const home = scratchFolder();
  const server = await startDaemon(program, (port) => argumentsFor(port, home));
  onTestFinished(server.stop);
  return `http://127.0.0.1:${server.port}/`;
}

function written(home, configuration) {
  const path = join(home, 'server.conf');
  writeFileSync(path, configuration);
  return path;
}
