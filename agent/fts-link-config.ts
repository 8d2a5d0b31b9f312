import { InputError } from '../logs/input-error.js';
import type { Setting } from '../logs/record.js';
import { type Knowledge, mainNameOf, pathKey } from '../offline/knowledge.js';
import { consult, type HistoryEvidence } from '../online/evidence.js';
import { counted, describeBytes } from '../online/wording.js';
import { endpointOf, isUrl, schemeOf, toLocation } from './location.js';
import { type RecommendOptions, recommend } from './recommend.js';

export interface LinkAdvice {
  /** The body of `POST /config/links`. */
  linkConfig: {
    symbolicname: string;
    source: string;
    destination: string;
    min_active: number;
    max_active: number;
    optimizer_mode: number;
    nostreams: number;
  };
  reason: string;
}

// Both as on a fresh server, so that the optimizer can still back off when transfers fail.
const [MIN_ACTIVE, OPTIMIZER_MODE] = [2, 2];
const FEWEST_SETTINGS = 3;

/** The link configuration that a path's FTS history supports, for an operator to apply. It does no I/O. */
export function ftsLinkConfig(knowledge: Knowledge, options: RecommendOptions): LinkAdvice {
  const [source, destination] = [storageOf(options.source), storageOf(options.destination)];
  const nameOf = (storage: string): string => mainNameOf(knowledge, endpointOf(storage));
  const path = { source: nameOf(source), destination: nameOf(destination) };
  // It will bind every user of the link, so it borrows from no other tool or path, and stays within what was tried.
  const histories = knowledge.histories.filter((each) => each.tool === 'fts' && pathKey(each) === pathKey(path));
  const own = { ...knowledge, histories };
  const { history } = consult(own, { ...path, tool: 'fts', files: options.files, bytes: options.bytes });
  const ofPath = `FTS history from ${path.source} to ${path.destination}`;
  if (histories.length === 0) throw refusal(`there is no ${ofPath}. Run "ingest --fts-endpoint URL", then "analyze"`);
  if (!history) throw refusal(`the ${ofPath} does not give both cc and p`);
  if (history.settings < FEWEST_SETTINGS) {
    throw refusal(
      `the ${ofPath} has ${counted(history.settings, 'setting')}, and it takes ${FEWEST_SETTINGS} to compare`,
    );
  }
  const { maxCc = Infinity, maxP = Infinity } = options;
  const limits = { maxCc: Math.min(maxCc, history.highest.cc), maxP: Math.min(maxP, history.highest.p) };
  const { cc, p, pp } = recommend(own, { ...options, ...limits, tool: 'fts' });
  const linkConfig = {
    symbolicname: `${source}-to-${destination}`.replaceAll('://', '-'),
    source,
    destination,
    min_active: Math.min(MIN_ACTIVE, cc),
    max_active: cc,
    optimizer_mode: OPTIMIZER_MODE,
    nostreams: p,
  };
  return { linkConfig, reason: explain(history, { cc, p, pp }) };
}

const refusal = (why: string): InputError => new InputError(`--link-config: ${why}`);

/** FTS names a storage by its scheme and host, without the port. */
function storageOf(text: string): string {
  const location = isUrl(text) ? toLocation(text) : null;
  if (!location || schemeOf(location) === 'file') {
    throw refusal(`expected a storage's URL, such as gsiftp://se.example.org, but got "${text}"`);
  }
  return `${schemeOf(location)}://${endpointOf(location)}`;
}

function explain(history: HistoryEvidence, { cc, p, pp }: Setting): string {
  const { records, settings, fileBytes, lowest, highest, thin, ppKnown } = history;
  const range = (knob: 'cc' | 'p'): string => [...new Set([lowest[knob], highest[knob]])].join(' to ');
  const files = fileBytes === null ? '' : ` with files of about ${describeBytes(fileBytes)}`;
  const atEdge = [cc >= highest.cc && 'max_active', p >= highest.p && 'nostreams'].filter(Boolean);
  return [
    `Learnt from ${counted(records, 'FTS transfer')}${files}, at ${settings} settings (cc ${range('cc')}, p ${range('p')}).`,
    thin && 'That is thin evidence: only one of the two varied, and it may only show how much work was queued.',
    atEdge.length > 0 && `No higher ${atEdge.join(' or ')} was tried, so a higher one may be faster.`,
    ppKnown && pp > 0 && 'It is for jobs that reuse their sessions, which a link cannot make them do.',
    'The limit is shared by all users of the link, and history holds only the jobs that you could see.',
  ]
    .filter(Boolean)
    .join(' ');
}
