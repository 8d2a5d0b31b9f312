import type { DuckDBConnection } from '@duckdb/node-api';

export interface Database {
  connection: DuckDBConnection;
  /** Another connection, for writing while the first streams a result. */
  second: DuckDBConnection;
  close(): void;
}

/** An in-memory DuckDB. Work that outgrows its memory goes to `spillFolder`; with none, it writes nothing. */
export async function openDatabase(spillFolder = ''): Promise<Database> {
  // Loaded here because it is slow to load and most commands never need it.
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const instance = await DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    memory_limit: '1GB',
    // Each thread needs memory of its own, and transfer nodes have many cores.
    threads: '2',
    temp_directory: spillFolder,
  });
  const [connection, second] = [await instance.connect(), await instance.connect()];
  return {
    connection,
    second,
    close() {
      second.closeSync();
      connection.closeSync();
      instance.closeSync();
    },
  };
}

export const sqlText = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** DuckDB takes every path that it reads as a glob pattern, in which a backslash separates folders. */
export function sqlPathToRead(path: string): string {
  const isPattern = /[*?[]/.test(path);
  return sqlText(isPattern ? path.replace(/[*?[]/g, '[$&]').replaceAll('\\', '?') : path);
}
