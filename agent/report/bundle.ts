// A step of `npm run build`. Bundling the charting library keeps it, and d3, out of what users install.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { groupBy } from '../../offline/statistics.js';

const FOLDER = 'dist/agent/report/browser';

const { metafile } = await build({
  entryPoints: ['agent/report/browser/main.ts', 'agent/report/browser/style.css'],
  outdir: FOLDER,
  bundle: true,
  minify: true,
  metafile: true,
  target: ['es2022', 'safari16'],
});

const script = `${FOLDER}/main.js`;
const inputs = Object.entries(metafile.outputs[script]?.inputs ?? {}).filter(([, input]) => input.bytesInOutput > 0);
const packages = new Set(inputs.flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
const notices = [...groupBy([...packages], (folder) => readFileSync(`${folder}/LICENSE`, 'utf8'))].map(
  ([licence, folders]) => `${folders.map((folder) => folder.replace(/.*node_modules\//, '')).join(', ')}\n\n${licence}`,
);
writeFileSync(script, `${readFileSync(script, 'utf8')}/*\n${notices.join('\n')}*/\n`);
