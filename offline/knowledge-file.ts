import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../logs/atomic-file.js';
import { resolveHome } from '../logs/home.js';
import { InputError } from '../logs/input-error.js';
import { explainHomeError } from '../logs/store/errors.js';
import { parseJson } from '../logs/store/parse-json.js';
import { ignoring } from '../logs/system-error.js';
import { emptyKnowledge, KNOWLEDGE_VERSION, type Knowledge } from './knowledge.js';
import { isKnowledge, isObject } from './knowledge-shape.js';

/** What the last analysis learnt, or nothing if none has run. */
export async function loadKnowledge(home?: string): Promise<Knowledge> {
  const path = knowledgePath(home);
  const file = await readWithTime(path)
    .catch(ignoring('ENOENT'))
    .catch((error) => {
      throw new InputError(`Cannot read ${path}: ${error.message}`, { cause: error });
    });
  if (file === undefined) return emptyKnowledge();
  const content = parseJson(file.text);
  if (isObject(content) && typeof content.version === 'number' && content.version > KNOWLEDGE_VERSION) {
    throw new InputError(
      `${path} was written by a newer xfertune: it has version ${content.version}, and this one reads version ` +
        `${KNOWLEDGE_VERSION}. Upgrade xfertune, or run "xfertune analyze" to rebuild it.`,
    );
  }
  if (!isKnowledge(content)) throw new InputError(`${path} is damaged. Run "xfertune analyze" to rebuild it.`);
  return { ...content, analyzedAt: file.writtenAt };
}

async function readWithTime(path: string): Promise<{ text: string; writtenAt: number }> {
  const file = await open(path);
  try {
    return { text: await file.readFile('utf8'), writtenAt: Math.floor((await file.stat()).mtimeMs) };
  } finally {
    await file.close();
  }
}

/** Replaces the file by rename, so that a copy starting meanwhile reads the old one or the new one, whole. */
export async function saveKnowledge(knowledge: Knowledge, home?: string): Promise<void> {
  await writeFileAtomically(knowledgePath(home), `${JSON.stringify(knowledge)}\n`).catch(explainHomeError);
}

export const knowledgePath = (home?: string): string => join(resolveHome(home), 'knowledge.json');
