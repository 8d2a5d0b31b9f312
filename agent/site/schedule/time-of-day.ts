/** `HH:MM` on the 24-hour clock, or null. */
export function parseTimeOfDay(text: string): string | null {
  return /^([01]?\d|2[0-3]):[0-5]\d$/.test(text.trim()) ? text.trim().padStart(5, '0') : null;
}
