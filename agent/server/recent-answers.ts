import type { Knowledge } from '../../offline/knowledge.js';

const MOST_ANSWERS = 10_000;
const LONGEST_QUESTION = 1000;
/** An answer says how old its knowledge is, so it cannot be kept for long. */
const KEPT_MS = 60_000;

/** Spares the work for a question that programs repeat. No answer outlives the knowledge that gave it. */
export class RecentAnswers {
  private readonly answers = new Map<string, string>();
  private knowledge: Knowledge | undefined;
  private since = 0;

  to(question: string, knowledge: Knowledge, workOut: () => string, now = performance.now()): string {
    if (knowledge !== this.knowledge || now - this.since > KEPT_MS || this.answers.size >= MOST_ANSWERS) {
      this.answers.clear();
      [this.knowledge, this.since] = [knowledge, now];
    }
    const answer = this.answers.get(question) ?? workOut();
    if (question.length <= LONGEST_QUESTION) this.answers.set(question, answer);
    return answer;
  }
}
