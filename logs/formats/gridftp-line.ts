/** The fields of a line of a GridFTP transfer log that are of use. One that the line lacks is empty. */
export type GridFtpFields = Record<(typeof HEAD)[number] | 'FILE' | (typeof TAIL)[number], string>;

const HEAD = ['DATE', 'HOST', 'START', 'USER'] as const;
const TAIL = ['BUFFER', 'NBYTES', 'STREAMS', 'DEST', 'TYPE', 'CODE', 'TASKID'] as const;

/** The server's own layout, with no space in any value. One match is several times faster than a search for each key. */
const USUAL =
  /^DATE=([\d.]*) HOST=([^ ]*) PROG=[^ ]* NL\.EVNT=FTP_INFO START=([^ ]*) USER=([^ ]*) FILE=([^ ]*) BUFFER=(\d*) BLOCK=\d* NBYTES=(\d*) VOLUME=[^ ]* STREAMS=(\d*) STRIPES=\d* DEST=([^ ]*) TYPE=(\w*) CODE=(\d*)(?: TASKID=([\w-]*))?(?: retrans=[\d,]*)?$/;

/** Null for a line that a crash cut short and the next ran into: the one's size must not get the other's times. */
export function splitGridFtpLine(text: string): GridFtpFields | null {
  const usual = USUAL.exec(text);
  if (!usual) return hasSecondStart(text) ? null : searchFields(text);
  const at = (group: number): string => usual[group] ?? '';
  return {
    DATE: at(1),
    HOST: at(2),
    START: at(3),
    USER: at(4),
    FILE: at(5),
    BUFFER: at(6),
    NBYTES: at(7),
    STREAMS: at(8),
    DEST: at(9),
    TYPE: at(10),
    CODE: at(11),
    TASKID: at(12),
  };
}

const hasSecondStart = (text: string): boolean => /DATE=[\d.]{14,24} HOST=/.test(text.slice(text.indexOf('DATE=') + 1));

function searchFields(line: string): GridFtpFields {
  const text = ` ${line.trim()}`;
  const field = (key: string, from: number): string => {
    const at = text.indexOf(` ${key}=`, from);
    const end = text.indexOf(' ', at + 1);
    return at < 0 ? '' : text.slice(at + key.length + 2, end < 0 ? undefined : end);
  };
  // A file's name may hold anything, so the fields that follow it are looked for from the last BUFFER on.
  const [name, buffer] = [text.indexOf(' FILE='), text.lastIndexOf(' BUFFER=')];
  const tail = name >= 0 && name < buffer ? buffer : 0;
  const fields = { FILE: tail > 0 ? text.slice(name + ' FILE='.length, tail) : field('FILE', 0) } as GridFtpFields;
  for (const key of HEAD) fields[key] = field(key, 0);
  for (const key of TAIL) fields[key] = field(key, tail);
  return fields;
}
