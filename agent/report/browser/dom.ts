import { type Attributes, givenAttributes, type Markup } from '../markup.js';

export type Content = Markup | Node | Content[];

const HTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';

export const element = <Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...content: Content[]
): HTMLElementTagNameMap[Name] => fill(document.createElement(name), attributes, content);

export const replaceContent = (parent: Element, ...content: Content[]): void =>
  parent.replaceChildren(...nodesOf(content, HTML));

/** What the page holds for a path or a copy. */
export function dataOf<T>(id: string): T | null {
  const text = document.getElementById(`data-${id}`)?.textContent;
  return text ? JSON.parse(text) : null;
}

function fill<Parent extends Element>(parent: Parent, attributes: Attributes, content: Content): Parent {
  for (const [name, value] of givenAttributes(attributes)) parent.setAttribute(name, value);
  parent.append(...nodesOf(content, parent.namespaceURI));
  return parent;
}

function nodesOf(content: Content, namespace: string | null): (Node | string)[] {
  if (!content) return [];
  if (typeof content === 'string' || content instanceof Node) return [content];
  if (Array.isArray(content)) return content.flatMap((part) => nodesOf(part, namespace));
  const { name, attributes, children } = content;
  return [fill(document.createElementNS(name === 'svg' ? SVG : namespace, name), attributes, children)];
}
