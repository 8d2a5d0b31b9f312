/** A solver that never ends. */
export default function spin(draft, onDraft) {
  if (draft) onDraft(draft);
  for (;;);
}
