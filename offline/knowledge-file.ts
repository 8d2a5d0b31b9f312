import { mkdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { writeFileAtomically } from '../logs/atomic-file.js';
import { resolveHome } from '../logs/home.js';
import { InputError } from '../logs/input-error.js';
import { emptyKnowledge, KNOWLEDGE_VERSION, type Knowledge } from './knowledge.js';
import { isKnowledge, isObject } from './knowledge-shape.js';

/** What the last analysis learnt, or nothing if none has run. */
export async function loadKnowledge(home?: string): Promise<Knowledge> {
  const path = knowledgePath(home);
  const text = await readIfPresent(path);
  if (text === null) return emptyKnowledge();
  const content = parseJson(text);
  if (isObject(content) && typeof content.version === 'number' && content.version > KNOWLEDGE_VERSION) {
    throw new InputError(
      `${path} was written by a newer xfertune: it has version ${content.version}, and this one reads version ` +
        `${KNOWLEDGE_VERSION}. Upgrade xfertune, or run "xfertune analyze" to rebuild it.`,
    );
  }
  if (!isKnowledge(content)) throw new InputError(`${path} is damaged. Run "xfertune analyze" to rebuild it.`);
  return content;
}

/** Replaces the file by rename, so that a copy starting meanwhile reads the old one or the new one, whole. */
export async function saveKnowledge(knowledge: Knowledge, home?: string): Promise<void> {
  const path = knowledgePath(home);
  await mkdir(dirname(path), { recursive: true });
  await writeFileAtomically(path, `${JSON.stringify(knowledge)}\n`);
}

export const knowledgePath = (home?: string): string => join(resolveHome(home), 'knowledge.json');

async function readIfPresent(path: string): Promise<string | null> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return null;
    throw new InputError(`Cannot read ${path}: ${message}`, { cause: error });
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
