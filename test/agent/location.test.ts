import fc from 'fast-check';
import { expect, it } from 'vitest';
import { spell } from '../../agent/drivers/rclone/connection-string.js';
import {
  childOf,
  displayed,
  endpointOf,
  isFolder,
  nameOf,
  parentOf,
  remoteOf,
  toLocation,
  withoutCredentials,
} from '../../agent/location.js';
import { redact, secretsIn } from '../../agent/secrets.js';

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
  ['root://host//eos/a b', 'root://host//eos/a%20b'],
  ['srm://host:8443/srm/managerv2?SFN=/a/b', 'srm://host:8443/srm/managerv2?SFN=/a/b'],
])('reads %s as %s', (typed, location) => expect(toLocation(typed)).toBe(location));

it.each(['', 'ftp:///path', 'http://host:port/', 'file://relative/path'])('refuses "%s"', (typed) => {
  expect(() => toLocation(typed)).toThrow(/^Expected/);
});

it('shows and stores a location without its secrets', () => {
  const url = toLocation('https://me:secret@Data.Example.org:8443/caf%C3%A9?token=secret');
  expect([displayed(url), endpointOf(url)]).toEqual(['https://data.example.org:8443/café', 'data.example.org']);
  expect(redact(`cannot read ${url}: gone`)).toBe('cannot read https://data.example.org:8443/caf%C3%A9: gone');
});

it.each([
  ['vault:bucket/a b/', 'vault:bucket/a b/', 'vault'],
  ['My Drive:', 'My Drive:', 'my drive'],
  ['box:/srv//a/../100%41', 'box:/srv/100%41', 'box'],
  ['box:../a/.', 'box:../a/', 'box'],
  ['box,shared_with_me:a:b', 'box:a:b', 'box'],
  [':sftp,host=DTN.example.org,pass=secret:a', ':sftp,host=DTN.example.org:a', 'dtn.example.org'],
  [':http,url="https://me:secret@host/x?k=secret":a', ":http,url='https://host/x':a", 'host'],
  [':memory:a', ':memory:a', 'memory'],
])('shows the remote path %s as %s, on %s', (typed, shown, endpoint) => {
  const url = toLocation(typed);
  expect([displayed(url), endpointOf(url)]).toEqual([shown, endpoint]);
  expect(withoutCredentials(url)).not.toContain('secret');
});

it.each(['./a:b', '/data/a:b', 'dir/a:b', 'a,b', 'a=b:c'])('takes %s for a local path', (typed) => {
  expect(toLocation(typed)).toMatch(/^file:/);
});

it.each([":sftp,pass='secret:a", ':sftp,pass=secret', ':http,url=https://me:secret@host:a', 'rclone://secret/a'])(
  'refuses %s without repeating it',
  (typed) => expect(() => toLocation(typed)).toThrow(/^Expected(?!.*secret)/),
);

it('hands any value of an option on to rclone, and knows it for a secret', () => {
  const values = fc.string({ unit: fc.constantFrom(...`ab'",:/@=% `), minLength: 4 });
  fc.assert(
    fc.property(values, (value) => {
      const remote = { name: ':sftp', options: [['pass', value]] };
      const url = toLocation(`${spell(remote)}/a`);
      expect(remoteOf(url)).toEqual({ ...remote, path: '/' });
      expect(secretsIn([url], [])).toContain(value);
      expect(withoutCredentials(url)).toBe(toLocation(':sftp:/a'));
    }),
    { seed: 3 },
  );
});
