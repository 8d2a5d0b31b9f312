// The definition of max-min fairness, put to a linear program that has a variable for each link, starts cold, and
// reads no duals. The solver's has a variable for each path.
import highsLoader, { type Highs } from 'highs';
import type { Ends } from '../../online/network/network.js';

export interface Claim extends Ends {
  id: string;
  mbps: number;
  least: number;
  most: number;
  weight: number;
  /** The only links that it may use. */
  links?: Ends[];
}

interface Pipe {
  mbps: number;
  links: Ends[];
}

const loading = (highsLoader as unknown as () => Promise<Highs>)();

/** Names requests whose rates could rise without lowering one that is no larger. */
export async function findUnfairness(claims: Claim[], pipes: Pipe[]): Promise<string | null> {
  const highs = await loading;
  const network = flowConstraints(claims, pipes);
  const levelOf = ({ mbps, weight }: Claim): number => mbps / weight;
  let unchecked = claims.filter(({ mbps, most }) => mbps < most * (1 - 1e-9)).sort((a, b) => levelOf(a) - levelOf(b));
  while (unchecked[0]) {
    const level = levelOf(unchecked[0]) * (1 + 1e-7);
    const peers = unchecked.filter((claim) => levelOf(claim) <= level);
    unchecked = unchecked.slice(peers.length);
    const bounds = claims.map((claim, index) => {
      const kept = levelOf(claim) <= level ? claim.mbps : Math.min(claim.least, claim.mbps);
      return `${kept * (1 - 1e-10)} <= r${index} <= ${Math.max(claim.most, kept)}`;
    });
    const goal = peers.map((claim) => `r${claims.indexOf(claim)}`).join(' + ');
    const text = `Maximize\n${goal}\nSubject To\n${network}\nBounds\n${bounds.join('\n')}\nEnd`;
    const { Status, ObjectiveValue } = highs.solve(text, { output_flag: false, presolve: 'off' });
    if (Status !== 'Optimal') return `the check ended as ${Status}`;
    const given = peers.reduce((all, { mbps }) => all + mbps, 0);
    if (ObjectiveValue > given * (1 + 1e-5) + 1e-4) {
      return `${peers.map(({ id }) => id)} could have ${ObjectiveValue} Mbps in place of ${given}`;
    }
  }
  return null;
}

/** Requests that are free to roam from one source make one commodity. */
function flowConstraints(claims: Claim[], pipes: Pipe[]): string {
  const links = [...new Set(pipes.flatMap((pipe) => pipe.links))];
  const sites = new Set(links.flatMap(({ from, to }) => [from, to]));
  const kindOf = (claim: Claim): string => (claim.links ? `request ${claim.id}` : `source ${claim.from}`);
  const kinds = [...new Set(claims.map(kindOf))].map((kind, number) => {
    const members = claims.filter((claim) => kindOf(claim) === kind);
    const allowed = members[0]?.links;
    const open = links.filter((link) => allowed?.some(({ from, to }) => from === link.from && to === link.to) ?? true);
    return { members, flows: new Map(open.map((link) => [link, `f${number}_${links.indexOf(link)}`])) };
  });
  const term = ({ from, to }: Ends, site: string, name: string, [out, into] = '+-'): string =>
    from === site ? `${out} ${name} ` : to === site ? `${into} ${name} ` : '';
  const balances = kinds.flatMap(({ members, flows }) =>
    [...sites].map((site) => {
      const moved = [...flows].map(([link, name]) => term(link, site, name));
      return `${[...moved, ...members.map((claim) => term(claim, site, `r${claims.indexOf(claim)}`, '-+'))].join('')}= 0`;
    }),
  );
  const limits = pipes.map((pipe) => {
    const names = pipe.links.flatMap((link) => kinds.flatMap(({ flows }) => flows.get(link) ?? []));
    return `${names.map((name) => `+ ${name} `).join('')}<= ${pipe.mbps}`;
  });
  return [...balances, ...limits].filter((row) => /^[+-]/.test(row)).join('\n');
}
