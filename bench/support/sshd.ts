import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { IS_ROOT } from './servers.js';

/** sshd insists on being started by its full path. */
export const SSHD = '/usr/sbin/sshd';

/** OpenSSH for the present user, who logs in with a key made in `stateFolder`. */
export function sshdArguments(stateFolder: string, listen: string): string[] {
  const key = join(stateFolder, 'key');
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  if (IS_ROOT) mkdirSync('/run/sshd', { recursive: true });
  const configuration = [
    `ListenAddress ${listen}`,
    `HostKey ${key}`,
    `AuthorizedKeysFile ${key}.pub`,
    'StrictModes no',
    'PidFile none',
    'PasswordAuthentication no',
    'Subsystem sftp internal-sftp',
  ];
  writeFileSync(join(stateFolder, 'sshd.conf'), `${configuration.join('\n')}\n`);
  return ['-D', '-e', '-f', join(stateFolder, 'sshd.conf')];
}

/** The rclone remote for that server. It names its commands, as a remote in a configuration would after its first use. */
export const sftpRemote = (stateFolder: string, host: string, port: number): string =>
  `:sftp,host=${host},port=${port},user=${userInfo().username},key_file=${join(stateFolder, 'key')},shell_type=unix,md5sum_command=md5sum,sha1sum_command=sha1sum:`;
