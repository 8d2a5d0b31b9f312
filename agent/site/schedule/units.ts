export interface UnitFile {
  name: string;
  text: string;
}

export interface UnitOptions {
  /** What comes before `nightly` or `serve`. */
  command: string[];
  /** HH:MM. */
  at: string;
  /** The account that system units run as. Without one, they are a user's units. */
  runAs?: string;
  serve?: boolean;
}

export const UNIT_MARK = '# Written by "xfertune schedule", which replaces it. Make changes with "systemctl edit".';
export const TIMER = 'xfertune-nightly.timer';
export const SERVER = 'xfertune-serve.service';

/** The systemd units of the nightly job, and perhaps of the server. */
export function systemdUnits({ command, at, runAs, serve }: UnitOptions): UnitFile[] {
  // A user's manager has no such target.
  const network = runAs ? ['Wants=network-online.target', 'After=network-online.target'] : [];
  const account = runAs ? [`User=${runAs}`, 'NoNewPrivileges=yes'] : [];
  const job = unit('xfertune-nightly.service', {
    Unit: ['Description=xfertune nightly analysis', ...network],
    // A run that hung would keep every later one from starting.
    Service: ['Type=oneshot', execStart([...command, 'nightly']), ...account, 'TimeoutStartSec=12h', 'Nice=10'],
  });
  const timer = unit(TIMER, {
    Unit: ['Description=Start the xfertune nightly analysis'],
    Timer: [`OnCalendar=*-*-* ${at}:00`, 'Persistent=true'],
    Install: ['WantedBy=timers.target'],
  });
  const server = unit(SERVER, {
    Unit: ['Description=xfertune query service', ...network],
    Service: ['Type=exec', execStart([...command, 'serve']), ...account, 'Restart=on-failure', 'RestartSec=5'],
    Install: [`WantedBy=${runAs ? 'multi-user' : 'default'}.target`],
  });
  return serve ? [job, timer, server] : [job, timer];
}

function unit(name: string, sections: Record<string, string[]>): UnitFile {
  const body = Object.entries(sections).map(([title, lines]) => `[${title}]\n${lines.join('\n')}\n`);
  return { name, text: `${UNIT_MARK}\n${body.join('\n')}` };
}

function execStart(words: string[]): string {
  // In the program's own path systemd takes no quote or backslash, and no escape of $.
  const all = /["'\\$]/.test(words[0] ?? '') ? ['/usr/bin/env', ...words] : words;
  return `ExecStart=${all.map(quoted).join(' ')}`;
}

const quoted = (word: string): string =>
  /^[\w/.-]+$/.test(word) ? word : `"${word.replace(/["\\]/g, '\\$&').replace(/[%$]/g, '$&$&')}"`;
