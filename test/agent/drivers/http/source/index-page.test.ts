import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseIndex } from '../../../../../agent/drivers/http/source/index-page.js';

const FOLDER = new URL('http://data.example/a%20b/');
const HEADING = '<title>Index of /a b/</title>';
const parse = (html) => parseIndex([Buffer.from(html)], FOLDER);
const linksTo = (...hrefs) => hrefs.map((href) => `<a href="${href}">${href}</a>\n`).join('');

it('keeps direct children only, each once', () => {
  const others = ['../', '/', '?C=N;O=D', '#top', './', 'sub/deep', '../peer', '//other.example/a%20b/y', 'mailto:x'];
  const entries = parse(HEADING + linksTo(...others, 'x?download', 'x', './x', '/a b/sub/', 'http://['));
  expect(entries.map(({ url, stat }) => [url, stat.kind])).toEqual([
    [`${FOLDER}x`, 'file'],
    [`${FOLDER}sub/`, 'folder'],
  ]);
});

it.each([
  ['  01-Jan-2026 10:00    12345\n', 12345],
  ['</td><td>2026-01-01 10:00</td><td>1.5K</td>', 1536],
  ['  01-Jan-2026 10:00    -\n', undefined],
])('reads the size in %j', (rest, roughSize) => {
  const [entry] = parse(`${HEADING}<table><tr><td><a href="x">x 1:00 7</a>${rest}`);
  expect([entry.roughSize, entry.stat.size]).toEqual([roughSize, null]);
});

it('accepts an empty index, and a plain page of links', () => {
  expect(parse(HEADING)).toEqual([]);
  expect(parse(linksTo('../', 'x', 'y/')).map(({ name }) => name)).toEqual(['x', 'y']);
});

it.each([
  '<h1>Welcome</h1>',
  `<title>Index of our work</title>${linksTo('data.csv')}<a href="about.html">About us</a>`,
  linksTo('x', 'deeper/y'),
])('does not take %j for an index', (html) => {
  expect(parse(html)).toBeNull();
});

it('reports a name that is not UTF-8 rather than changing it', () => {
  expect(parse(HEADING + linksTo('caf%E9', 'caf%E8')).map(({ error }) => error.kind)).toEqual([
    'permanent',
    'permanent',
  ]);
});

it('recovers any names, however the page escapes them and wherever its chunks end', () => {
  const unit = fc.oneof(fc.constantFrom(...' %#?:+;[]*"\'&<>-@.\\\n'), fc.string({ unit: 'grapheme', maxLength: 2 }));
  const name = fc.string({ unit, minLength: 1 }).filter((text) => !/^\.{0,2}$|\//.test(text));
  const markup = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const sparing = (text) => `./${text.replace(/[ %#?\\\n]/g, encodeURIComponent)}`;
  const escapes = fc.constantFrom(encodeURIComponent, sparing);
  const property = fc.property(fc.uniqueArray(name), escapes, fc.nat(), (names, toHref, cut) => {
    const rows = names.map((text) => `<a href="${markup(toHref(text))}">${markup(text.slice(0, 3))}..&gt;</a>\n`);
    const page = Buffer.from(HEADING + rows.join(''));
    const entries = parseIndex([page.subarray(0, cut % page.length), page.subarray(cut % page.length)], FOLDER);
    expect(entries.map((entry) => entry.name)).toEqual(names);
    expect(entries.map(({ url }) => decodeURIComponent(url.slice(FOLDER.href.length)))).toEqual(names);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
