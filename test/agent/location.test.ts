import fc from 'fast-check';
import { expect, it } from 'vitest';
import { childOf, displayed, endpointOf, isFolder, nameOf, parentOf, toLocation } from '../../agent/location.js';
import { redact } from '../../agent/secrets.js';

const names = fc.string({ unit: 'grapheme', minLength: 1 }).filter((name) => !/^\.{1,2}$|[/\0]/.test(name));

it('gives back any name that was put under any kind of folder', () => {
  const folders = fc.constantFrom('file:///', 'ftp://user:pass@host:2811/a%20b/', 'https://host/x/');
  fc.assert(
    fc.property(folders, names, (folder, name) => {
      const url = childOf(folder, name);
      expect([parentOf(url), nameOf(url), isFolder(url)]).toEqual([folder, name, false]);
      expect(url).toMatch(/^[\w%:@/.~-]+$/);
    }),
    { seed: 1 },
  );
});

it('takes a local path literally', () => {
  fc.assert(
    fc.property(names, (name) => displayed(toLocation(`/data/${name}`)) === `/data/${name}`),
    { seed: 2 },
  );
});

it.each([
  ['GSIFTP://host/a b/#1?.txt', 'gsiftp://host/a%20b/%231%3F.txt'],
  ['ftp://host/a%20b/100%', 'ftp://host/a%20b/100%25'],
  ['ftp://host', 'ftp://host/'],
  ['file://localhost/a//b/../c/', 'file:///a/c/'],
  ['/a/b/.', 'file:///a/b/'],
  ['https://host/a b?x=1#top', 'https://host/a%20b?x=1'],
])('reads %s as %s', (typed, location) => expect(toLocation(typed)).toBe(location));

it.each(['', 'ftp:///path', 'http://host:port/', 'file://relative/path'])('refuses "%s"', (typed) => {
  expect(() => toLocation(typed)).toThrow(/^Expected/);
});

it('shows and stores a location without its secrets', () => {
  const url = toLocation('https://me:secret@Data.Example.org:8443/caf%C3%A9?token=secret');
  expect([displayed(url), endpointOf(url)]).toEqual(['https://data.example.org:8443/café', 'data.example.org']);
  expect(redact(`cannot read ${url}: gone`)).toBe('cannot read https://data.example.org:8443/caf%C3%A9: gone');
});
