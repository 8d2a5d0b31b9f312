import fc from 'fast-check';
import { expect, it } from 'vitest';
import { endpointName } from '../../logs/names.js';
import { RowError } from '../../logs/row-error.js';

it.each([
  ['Gordon/Oasis', 'Gordon/Oasis'],
  ['gsiftp://DTN.example.org:2811/data/', 'dtn.example.org'],
  ['ftp://ann:secret@dtn.example.org/a', 'dtn.example.org'],
  ['ftp://ann:se/c#r@et@dtn.example.org/a', 'dtn.example.org'],
  ['https://dtn.example.org/a@b?token=secret', 'dtn.example.org'],
  ['ann:secret@dtn.example.org:2811', 'dtn.example.org'],
  ['ann@dtn.example.org:/data', 'dtn.example.org'],
  ['dtn.example.org?token=secret', 'dtn.example.org'],
  ['http://[2001:db8::1]:8080/', '[2001:db8::1]'],
  ['2001:db8::1', '2001:db8::1'],
  ['file:///data', 'localhost'],
])('stores %s as %s', (typed, stored) => expect(endpointName(typed, 'source')).toBe(stored));

it('leaves a stored name as it is when it is read again', () => {
  const piece = fc.constantFrom('a', 'B', '1', ':', '/', '@', '?', '=', ' ', '[', ']', '#', 'ftp://', 'file:');
  const nameOrNull = (text) => {
    try {
      return endpointName(text, 'source');
    } catch (error) {
      if (error instanceof RowError) return null;
      throw error;
    }
  };
  const staysTheSame = (text) => {
    const name = nameOrNull(text);
    return name === null || nameOrNull(name) === name;
  };
  fc.assert(fc.property(fc.string({ unit: piece }), staysTheSame), { seed: 1, numRuns: 20_000 });
});
