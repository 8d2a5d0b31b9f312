const MOST_REMEMBERED = 10_000;

/** Keeps the answers of a function of text, since a log repeats a few names on every line. `column` is for errors. */
export function remembered<Answer>(
  compute: (text: string, column: string) => Answer,
): (text: string, column?: string) => Answer {
  const answers = new Map<string, Answer>();
  return (text, column = '') => {
    let answer = answers.get(text);
    if (answer === undefined) {
      if (answers.size >= MOST_REMEMBERED) answers.clear();
      // A slice keeps alive the whole piece of the file that it was cut from. Joining it to something makes a copy.
      const copy = ` ${text}`.slice(1);
      answer = compute(copy, column);
      answers.set(copy, answer);
    }
    return answer;
  };
}

/** Text that is safe to keep long after its line, or null if it is empty. */
export const keptText = remembered((text) => text || null);
