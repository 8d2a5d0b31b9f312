import { element } from '../dom.js';

let groups = 0;

/** A row of radio buttons, which the arrow keys step through. With nothing to choose there is none. */
export function choice<T>(
  title: string,
  options: T[],
  chosen: T,
  labelOf: (option: T) => string,
  onChoose: (option: T) => void,
): HTMLElement | null {
  if (options.length < 2) return null;
  const name = `choice-${groups++}`;
  const buttons = options.map((option) => {
    const input = element('input', { type: 'radio', name, checked: option === chosen ? '' : undefined });
    input.addEventListener('change', () => onChoose(option));
    return element('label', {}, input, labelOf(option));
  });
  return element('fieldset', {}, element('legend', {}, title), element('div', {}, buttons));
}
