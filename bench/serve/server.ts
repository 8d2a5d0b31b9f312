import { once } from 'node:events';
import { xfertune } from '../support/command.js';

export interface RunningServer {
  url: string;
  process: ReturnType<typeof xfertune>;
  /** One series of /metrics, by its name and labels. */
  metric(series: string): Promise<number>;
}

/** The built `serve`, on a free port unless `args` name one. */
export async function startServer(home: string, args: string[] = [], env = {}): Promise<RunningServer> {
  const process = xfertune(['serve', '--home', home, '--port', '0', ...args], env);
  const line = await Promise.race([once(process.stdout, 'data'), process.then(({ stderr }) => stderr)]);
  const url = /Listening on (\S+)/.exec(String(line))?.[1];
  if (!url) throw new Error(`serve did not start: ${line}`);
  return {
    url,
    process,
    async metric(series) {
      const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
      return Number(lines.find((each) => each.startsWith(`${series} `))?.slice(series.length));
    },
  };
}
