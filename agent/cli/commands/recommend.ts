import { type Command, Option } from 'commander';
import type { Knowledge } from '../../../offline/knowledge.js';
import type { Recommendation } from '../../../online/recommend.js';
import { describeMbps } from '../../../online/wording.js';
import type { RecommendOptions } from '../../recommend.js';
import { parseNumber, parseSize } from '../../text/values.js';
import { describeSetting, type GlobalOptions, print, tell } from '../output.js';
import { optionsOf, withPathFlags } from '../path-flags.js';
import { type ServerFlags, withServerFlags } from '../server-flags.js';

const HELP = `
Examples:
  xfertune recommend dtn1.example.org dtn2.example.net --files 900 --bytes 20GB
  globus-url-copy $(xfertune recommend "$SRC" "$DST" --flags) -r "$SRC" "$DST"
  xfertune recommend gsiftp://se1.example.org gsiftp://se2.example.net --tool fts --link-config > link.json`;

interface Flags extends ServerFlags {
  files?: number;
  bytes?: number;
  flags?: boolean;
  linkConfig?: boolean;
}

export function addRecommend(program: Command): void {
  const command = program
    .command('recommend')
    .description('give the best setting for a transfer, and the throughput to expect')
    .argument('<source>', "a URL, a local path, or an endpoint's name in the logs")
    .argument('<destination>', 'the same')
    .option('--files <n>', 'how many files there are', parseNumber)
    .option('--bytes <size>', 'their total size, such as 10GB or 1.5TiB', parseSize)
    .addOption(new Option('--flags', "print only the tool's own flags, for a script"))
    .addOption(
      new Option('--link-config', 'with --tool fts: print the link configuration, for an operator to apply').conflicts(
        'flags',
      ),
    )
    .addHelpText('after', HELP);

  withServerFlags(withPathFlags(command)).action(async (source: string, destination: string) => {
    const options = { ...optionsOf<Flags>(command), source, destination };
    if (options.linkConfig && options.tool !== 'fts') command.error('error: --link-config needs --tool fts');
    const { withKnowledge } = await import('../../remote/with-knowledge.js');
    await withKnowledge({ ...options, onWarning: tell }, ({ knowledge, site }) =>
      answer(knowledge, { ...options, site }),
    );
  });
}

async function answer(
  knowledge: Knowledge,
  options: RecommendOptions & Flags & Pick<GlobalOptions, 'json'>,
): Promise<void> {
  const output = { json: options.json };
  if (options.linkConfig) {
    const advice = (await import('../../fts-link-config.js')).ftsLinkConfig(knowledge, options);
    if (!options.json) tell(`${advice.reason}\nNothing was changed. To apply it, POST this to /config/links:`);
    return print(output, advice, ({ linkConfig }) => JSON.stringify(linkConfig, null, 2));
  }
  if (!options.flags)
    return print(output, (await import('../../recommend.js')).recommend(knowledge, options), describe);

  const recommendation = (await import('../../recommend-with-flags.js')).recommendWithFlags(knowledge, options);
  if (recommendation.stale && !options.json) tell(recommendation.reason);
  print(output, recommendation, ({ flags }) => flags.join(' '));
}

function describe(recommendation: Recommendation): string {
  const { throughputMbps, lowMbps, highMbps, basis, reason } = recommendation;
  const expected =
    throughputMbps === null || lowMbps === null || highMbps === null
      ? 'unknown'
      : `${describeMbps(throughputMbps)} (95% band: ${describeMbps(lowMbps)} to ${describeMbps(highMbps)})`;
  return [
    `Setting     ${describeSetting(recommendation)}`,
    `Throughput  ${expected}`,
    `Basis       ${basis}`,
    '',
    reason,
  ].join('\n');
}
