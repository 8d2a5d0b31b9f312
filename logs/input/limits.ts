// Each is far above anything real. Past one, a file is refused at once instead of filling the memory or the night.

/** In characters. JSON is exempt, since a whole array may stand on one line. */
export const LONGEST_LINE = 1_000_000;

/** In characters. A list of entries may be any size; an FTS3 job of 1,000 files takes about 1,500,000. */
export const LARGEST_JSON_ENTRY = 50_000_000;

export const DEEPEST_NESTING = 100;

/** Logs shrink 5 to 50 times under gzip, and a bomb about 1,000 times. */
export const MOST_EXPANSION = 200;

/** Unpacked bytes that are allowed whatever they came from. */
export const EXPANSION_ALLOWANCE = 20_000_000;
