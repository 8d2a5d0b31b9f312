import { describeLink } from '../../online/network/network.js';
import type { Plan, PlanRequest } from '../../online/plan/plan.js';
import { counted, describeBytes } from '../../online/wording.js';
import { aligned, figure, percent } from '../text/figures.js';
import { linkUses } from './link-use.js';
import { verdictOn } from './verdict.js';

const MOST_LISTED = { hops: 40, links: 20 };

/** The hops if they are few, the busiest links, and a summary. No newline at the end. */
export function formatPlan(plan: Plan, request: PlanRequest): string {
  const { destination, files } = request;
  const moving = files.filter(({ sources }) => !sources.includes(destination));
  const present = files.length - moving.length;
  const already = present > 0 ? ` ${counted(present, 'file')} ${present === 1 ? 'is' : 'are'} already there.` : '';
  if (moving.length === 0) return `Nothing to move to ${destination}.${already}`;
  const size = describeBytes(moving.reduce((sum, { bytes }) => sum + bytes, 0));
  const isShort = plan.hops.length <= MOST_LISTED.hops;
  return [
    ...(isShort ? [...hopLines(plan), ''] : []),
    ...linkLines(plan, request),
    '',
    `${counted(moving.length, 'file')} (${size}) to ${destination} in ${counted(plan.hops.length, 'hop')}${isShort ? '' : ', which --json lists'}.${already}`,
    verdictOn(plan),
  ].join('\n');
}

function hopLines({ hops }: Plan): string[] {
  const width = Math.max('File'.length, ...hops.map(({ file }) => file.length));
  return aligned([
    [`${'File'.padEnd(width)}  Link`, 'Start (s)', 'End (s)'],
    ...hops.map((hop) => [`${hop.file.padEnd(width)}  ${describeLink(hop)}`, figure(hop.start), figure(hop.end)]),
  ]);
}

function linkLines(plan: Plan, { files }: PlanRequest): string[] {
  const sizes = new Map(files.map(({ name, bytes }) => [name, bytes]));
  const uses = linkUses(plan);
  const rows = uses
    .slice(0, MOST_LISTED.links)
    .map(({ label, hops, busySeconds }) => [
      label,
      String(hops.length),
      describeBytes(hops.reduce((sum, { file }) => sum + (sizes.get(file) ?? 0), 0)),
      percent(busySeconds / (plan.makespanSeconds || 1)),
    ]);
  const more = uses.length > rows.length ? [`...and ${counted(uses.length - rows.length, 'less busy link')}`] : [];
  return [...aligned([['Link', 'Files', 'Size', 'Busy'], ...rows]), ...more];
}
