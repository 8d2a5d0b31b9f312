import type { Knowledge } from '../offline/knowledge.js';
import { toolNamed } from './drivers/registry.js';
import { outlineOf, type RecommendOptions, recommend, toolMeant } from './recommend.js';

/** A recommendation with its setting spelled as the tool's own flags. */
export function recommendWithFlags(
  knowledge: Knowledge,
  options: RecommendOptions,
): ReturnType<typeof recommend> & { flags: string[] } {
  const tool = toolMeant(knowledge, options) ?? 'globus-url-copy';
  const recommendation = recommend(knowledge, { ...options, tool });
  return { ...recommendation, flags: toolNamed(tool).flags(recommendation, outlineOf(knowledge, options)) };
}
