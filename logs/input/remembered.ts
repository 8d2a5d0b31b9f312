const MOST_REMEMBERED = 10_000;

/** Keeps the answers of a function of text, since a log repeats a few names and dates on every line. */
export function remembered<Answer, Rest extends unknown[]>(
  compute: (text: string, ...rest: Rest) => Answer,
): (text: string, ...rest: Rest) => Answer {
  const answers = new Map<string, Answer>();
  return (text, ...rest) => {
    let answer = answers.get(text);
    if (answer === undefined) {
      if (answers.size >= MOST_REMEMBERED) answers.clear();
      // A slice keeps alive the whole piece of the file that it was cut from. Joining it to something makes a copy.
      const copy = ` ${text}`.slice(1);
      answer = compute(copy, ...rest);
      answers.set(copy, answer);
    }
    return answer;
  };
}

/** Text that is safe to keep long after its line, or null if it is empty. */
export const keptText = remembered((text) => text || null);
