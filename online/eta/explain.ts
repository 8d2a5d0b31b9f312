import type { Request, Rule } from '../../logs/rules/rule.js';
import type { Evidence } from '../evidence.js';
import { counted, describeBytes } from '../wording.js';
import type { Expected } from './own/time-left.js';
import type { EtaQuery } from './question.js';

/** What our own model's answer rests on, for a person. */
export function explainOwn(
  query: EtaQuery,
  request: Request,
  { basis, history }: Evidence,
  rules: readonly Rule[],
  { queueSeconds }: Expected,
): string {
  const surface = request.cc !== null && request.p !== null && history;
  const whose =
    basis === 'history' ? "the path's surface" : `the surface of ${history?.source} to ${history?.destination}`;
  const recent = `the path's ${rules.length === 1 ? 'one rule' : `newest ${rules.length} rules`}`;
  const grounds = [surface && whose, rules.length > 0 && recent].filter(Boolean).join(', corrected by ');
  const done = query.progress?.marks.at(-1);
  const ignored = (['cc', 'p', 'pp'] as const).filter(
    (knob) => query.pinned?.[knob] !== undefined && request[knob] === null,
  );
  return [
    done
      ? `From the pace of the ${describeBytes(done.bytes)} moved so far${grounds && `, and ${grounds}`}.`
      : `From ${grounds}.`,
    !query.progress && queueSeconds >= 1 && `It includes ${counted(Math.round(queueSeconds), 'second')} in a queue.`,
    ignored.length > 0 && `The path's rules do not show ${ignored.join(' or ')}, so that was left out.`,
    !history && request.cc !== null && request.p !== null && 'Run "xfertune analyze" to add the effect of the setting.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function explainNothing({ source, destination }: EtaQuery, { history }: Evidence): string {
  const lack = history
    ? `The history of ${history.source} to ${history.destination} is too far from this dataset and setting.`
    : `Nothing is known of ${source} to ${destination}.`;
  return `${lack} Ingest a log of this path, or copy something over it.`;
}
