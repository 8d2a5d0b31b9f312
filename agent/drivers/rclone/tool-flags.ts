import { InputError } from '../../../logs/input-error.js';

type Rule = [names: RegExp, why: string];

/** These would change what a copy means, so they are refused as variables too. */
const CHANGE_THE_COPY: Rule[] = [
  [/^(n|dry-run)$/, 'put --dry-run before the --'],
  [
    /^(f|(filter|include|exclude)(-from|-if-present)?|files-from(-raw)?|(min|max)-(age|size)|max-depth|hash-filter|metadata-(filter|include|exclude)(-from)?)$/,
    'xfertune chooses the files; name them in a list for -f',
  ],
  [
    /^(u|update|ignore-(existing|size)|immutable|(compare|copy)-dest|backup-dir|suffix|max-(transfer|duration)|name-transform)$/,
    'xfertune copies every file, and replaces what is there',
  ],
  [/^(l|links|local-links|skip-links)$/, 'xfertune follows symbolic links'],
];

/** These are ours to set. As variables they are habits meant for other runs, and are left out. */
const OURS: Rule[] = [
  [/^transfers$/, 'pin it with --cc'],
  [/^multi-thread-(streams|cutoff|chunk-size)$/, 'pin the streams with --p'],
  [/^rc(-.*)?$/, "xfertune runs rclone's remote control itself"],
  [
    /^(v+|verbose|q|quiet|P|progress|log-.*|syslog|use-json-log|dump(-.*)?|i|interactive|h|help)$/,
    "xfertune reads rclone's output itself",
  ],
];

export function checkToolFlags(flags: readonly string[]): void {
  for (const flag of flags) {
    const [typed, name] = /^--?([a-zA-Z][\w-]*)(?==|$)/.exec(flag) ?? [];
    const why = name && whyNot(name, [...CHANGE_THE_COPY, ...OURS]);
    if (why) throw new InputError(`${typed} cannot be passed to rclone: ${why}`);
  }
}

/** The environment to run rclone in. It reads any flag from a variable, such as --dry-run from RCLONE_DRY_RUN. */
export function usableEnvironment(environment: Record<string, string | undefined>): Record<string, string | undefined> {
  const usable = Object.entries(environment).filter(([variable, value]) => {
    const name = /^RCLONE_(\w\w+)/.exec(variable)?.[1]?.toLowerCase().replaceAll('_', '-');
    if (!name) return true;
    const why = whyNot(name, CHANGE_THE_COPY);
    if (why && !/^(false|0|off|)$/i.test(value ?? '')) throw new InputError(`Unset ${variable} for this copy: ${why}`);
    return !why && !whyNot(name, OURS);
  });
  return Object.fromEntries(usable);
}

const whyNot = (name: string, rules: Rule[]): string | undefined => rules.find(([names]) => names.test(name))?.[1];
