import { expect, it } from 'vitest';
import { faultsOf } from '../../bench/plan/check-plan.js';

const network = {
  links: [
    { from: 'A', to: 'B', mbps: 8 },
    { from: 'B', to: 'D', mbps: 8, group: 'g' },
    { from: 'A', to: 'D', mbps: 8, group: 'g' },
  ],
  groups: [{ name: 'g', mbps: 12 }],
  sites: [{ name: 'B', storageBytes: 1e6 }],
};
const request = { destination: 'D', files: ['x', 'y'].map((name) => ({ name, bytes: 1e6, sources: ['A'] })) };

/** Each hop is written as its file, its two sites, its start and its end. */
function faultsIn(text: string, claims = {}) {
  const hops = text.split(' ').map(([file, from, to, start, end]) => ({ file, from, to, start: +start, end: +end }));
  const makespanSeconds = Math.max(...hops.map(({ end }) => end));
  return faultsOf(network, request, { hops, makespanSeconds, lowerBoundSeconds: 2, ...claims });
}

it.each([
  ['xAD01 yAB01 yBD12', undefined],
  ['xAD12 yAB01', 'y does not reach the destination'],
  ['xAD01', 'y does not start from a source'],
  ['xAD01 yBD12', 'y does not start from a source'],
  ['xAD23 yAB01 yBD01', 'y leaves B before it is there'],
  ['xAD01 yAB01 yAD12', 'y jumps to A'],
  ['xAD01 yAD13', 'y takes the wrong time to D'],
  ['xAD12 yAD12', 'the link A to D is overfull'],
  ['xAD12 yAB01 yBD12', 'the group g is overfull'],
  ['xAB01 xBD12 yAB12 yBD23', 'the relay B is overfull'],
  ['xAD01 yAD12 zAD23', 'z was not asked for'],
])('the checker reads %s', (hops, fault) => {
  expect(faultsIn(hops)).toEqual(fault ? expect.arrayContaining([fault]) : []);
});

it('the checker refuses a wrong makespan, and a bound above the plan', () => {
  expect(faultsIn('xAD01 yAD12', { makespanSeconds: 1, lowerBoundSeconds: 3 })).toHaveLength(2);
});
