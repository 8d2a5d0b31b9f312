import { displayed, isFolder, originOf, schemeOf } from '../../location.js';
import type { DriverOptions, Source } from '../driver.js';
import { TransferError } from '../transfer-error.js';

type Lister = Pick<Source, 'list'> & { close(): Promise<void> };

/** A source that may be out of reach. A URL is taken at its word, and only a listing contacts the storage. */
export function openSource(options: DriverOptions, env: NodeJS.ProcessEnv): Source & Lister {
  let opening: Promise<Lister> | undefined;
  return {
    stat: async (url) => ({ kind: isFolder(url) ? 'folder' : 'file', size: null, version: null, ranges: false }),
    async list(folder) {
      const why = cannotList(folder);
      if (why) throw new TransferError('permanent', why);
      opening ??= schemeOf(folder).endsWith('ftp') ? gridFtpLister(options, env) : httpLister(options);
      return (await opening).list(folder);
    },
    checksum: () => Promise.reject(new TransferError('unsupported', 'FTS compares checksums itself')),
    close: async () => (await opening?.catch(() => null))?.close(),
  };
}

export function cannotList(folder: string): string | null {
  if (/^(gsiftp|ftp|https?)$/.test(schemeOf(folder))) return null;
  return (
    `Cannot list ${displayed(folder)}: FTS does not list folders, and xfertune lists only GridFTP and HTTP(S) ones. ` +
    'Name the files in a list, and give it with -f'
  );
}

async function gridFtpLister({ source, stallSeconds }: DriverOptions, env: NodeJS.ProcessEnv): Promise<Lister> {
  const [{ ControlSession }, { serverStorage }] = await Promise.all([
    import('../gridftp/control/session.js'),
    import('../gridftp/storage.js'),
  ]);
  const session = new ControlSession(
    new URL(originOf(source)),
    { file: env.X509_USER_PROXY || undefined },
    stallSeconds,
  );
  return { list: serverStorage(session).list, close: async () => session.close() };
}

async function httpLister(options: DriverOptions): Promise<Lister> {
  const { createHttpDriver } = await import('../http/driver.js');
  const { source, close } = await createHttpDriver({ ...options, destination: 'file:///', toolFlags: [] });
  return { list: source.list, close };
}
