/** docs/api.md states each of these. */
export const LIMITS = {
  bodyBytes: 2 ** 20,
  parameterCharacters: 4096,
  shortestToken: 16,
  /** For a request to arrive whole. */
  requestSeconds: 30,
  /** Posts that wait for their turn at the store. */
  waitingPosts: 32,
  /** For another process to finish writing to the store. */
  storeWaitSeconds: 5,
  reportSeconds: 300,
  /** For one fit. It is less than the time for shutting down. */
  forecastSeconds: 8,
  waitingForecasts: 8,
  /** For one plan or sharing, and the most that a plan may ask for. Both end before the time for shutting down does. */
  solveSeconds: 8,
  planSeconds: 6,
  waitingSolves: 4,
  /** Each costs a recommendation on the thread that answers. */
  linksWithoutRate: 500,
  /** Hops, or rates and flows, in one answer, which is turned into text on the thread that answers. */
  answerEntries: 200_000,
  subscribers: 8,
  /** In one post to a subscription. */
  postedLines: 10_000,
  stalledSubscriberSeconds: 30,
  /** For requests under way to finish, once the server is told to stop. */
  shutdownSeconds: 10,
  /** From one address. Reads from loopback are not counted. */
  readsPerMinute: 60_000,
  postsPerMinute: 600,
};
