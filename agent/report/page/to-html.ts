import { givenAttributes, type Markup } from '../markup.js';

const VOID_TAGS = ['meta', 'link', 'input'];

export function toHtml(markup: Markup): string {
  if (!markup) return '';
  if (typeof markup === 'string') return escaped(markup);
  if (Array.isArray(markup)) return markup.map(toHtml).join('');
  const { name, attributes, children } = markup;
  const opening = [name, ...givenAttributes(attributes).map(([key, value]) => `${key}="${escaped(value)}"`)].join(' ');
  return VOID_TAGS.includes(name) ? `<${opening}>` : `<${opening}>${toHtml(children)}</${name}>`;
}

/** Data that the browser parses only when it is shown. With no `<` in it, nothing can end the element. */
export const dataBlock = (data: { id: string }): string =>
  `<script type="application/json" id="data-${escaped(data.id)}">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;

const escaped = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
