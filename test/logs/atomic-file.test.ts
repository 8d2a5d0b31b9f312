import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeFileAtomically } from '../../logs/atomic-file.js';
import { scratchFolder } from '../support/scratch.js';

it('makes the folder, and leaves one whole text when writers overlap', async () => {
  const folder = join(scratchFolder(), 'new');
  const texts = ['a', 'b', 'c'].map((letter) => letter.repeat(2_000_000));
  await Promise.all(texts.map((text) => writeFileAtomically(join(folder, 'file'), text)));
  expect(texts.includes(readFileSync(join(folder, 'file'), 'utf8'))).toBe(true);
  expect(readdirSync(folder)).toEqual(['file']);
});

it('leaves no draft behind when it fails', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'taken'));
  await expect(writeFileAtomically(join(folder, 'taken'), 'text')).rejects.toThrow('EISDIR');
  expect(readdirSync(folder)).toEqual(['taken']);
});
