/** A log that is no file, such as a service's replies. It may be empty. */
export interface Feed {
  /** What messages call it. */
  name: string;
  /** Each with its line ending. */
  lines: AsyncIterable<string>;
}
