/**
 * A piece of the page. The report is built from these and never from strings of HTML, so whatever a log names stays
 * text. page/to-html.ts writes them out, and browser/dom.ts makes elements of them.
 */
export type Markup = Tag | string | null | false | Markup[];

export interface Tag {
  name: string;
  attributes: Attributes;
  children: Markup[];
}

export type Attributes = Record<string, string | number | undefined>;

export const tag = (name: string, attributes: Attributes = {}, ...children: Markup[]): Tag => ({
  name,
  attributes,
  children,
});

export const givenAttributes = (attributes: Attributes): [name: string, value: string][] =>
  Object.entries(attributes).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
