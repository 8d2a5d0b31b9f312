import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFile, readlink } from 'node:fs/promises';
import { hostname } from 'node:os';
import { promisify } from 'node:util';
import { hasCode } from './system-error.js';

/** Names one process for good: a pid alone is reused, and means nothing on another host or in another container. */
export interface ProcessIdentity {
  pid: number;
  /** A digest of the host and the pid namespace. */
  machine: string;
  /** A digest of the moment the process started. */
  birth: string;
}

let own: Promise<ProcessIdentity> | undefined;

export function ownIdentity(): Promise<ProcessIdentity> {
  own ??= identifySelf();
  return own;
}

/** Whether a process of this machine can still do anything. A zombie cannot. */
export async function isRunning({ pid, birth }: ProcessIdentity): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (hasCode(error, 'ESRCH')) return false;
  }
  const status = await statusOf(pid);
  // The system may hide other users' processes; the pid is in use, so assume the best of it.
  if (!status) return true;
  return !/^[ZX]/.test(status.state) && (birth === UNKNOWN_BIRTH || birth === status.birth);
}

const UNKNOWN_BIRTH = 'unknown';

async function identifySelf(): Promise<ProcessIdentity> {
  const namespace = await readlink('/proc/self/ns/pid').catch(() => '');
  const status = await statusOf(process.pid);
  return { pid: process.pid, machine: digest(hostname() + namespace), birth: status?.birth ?? UNKNOWN_BIRTH };
}

interface Status {
  state: string;
  birth: string;
}

const statusOf = (pid: number): Promise<Status | null> =>
  (process.platform === 'linux' ? statusFromProc(pid) : statusFromPs(pid)).catch(() => null);

async function statusFromProc(pid: number): Promise<Status> {
  const stat = await readFile(`/proc/${pid}/stat`, 'utf8');
  const boot = await readFile('/proc/sys/kernel/random/boot_id', 'utf8');
  // The program's name comes first, in brackets, and may hold spaces. Start time is the 19th field after the state.
  const [state = '', ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { state, birth: digest(boot + fields[18]) };
}

async function statusFromPs(pid: number): Promise<Status> {
  const env = { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' };
  const { stdout } = await promisify(execFile)('ps', ['-o', 'stat=', '-o', 'lstart=', '-p', String(pid)], { env });
  const [state = '', ...started] = stdout.trim().split(/\s+/);
  return { state, birth: digest(started.join(' ')) };
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 12);
