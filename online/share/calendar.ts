import type { Capacity } from '../network/network.js';
import { capacityDuring, changeTimes } from './capacities.js';
import type { ShareRequest } from './requests.js';
import { tidy } from './span.js';

/** What happens in which slot, whatever the rates. Slots count from 0. */
export function calendarOf(resources: Capacity[], requests: ShareRequest[], slotSeconds: number) {
  const startOf = (slot: number): number => tidy(slot * slotSeconds, 15);
  const inSlots = (seconds: number): number => tidy(seconds / slotSeconds, 15);
  const firstSlotFrom = (seconds: number): number => Math.ceil(inSlots(seconds));
  const arrivals = requests.map(({ arrivalSeconds = 0 }) => firstSlotFrom(arrivalSeconds));
  const capacityIn = (resource: Capacity, slot: number): number =>
    capacityDuring(resource, startOf(slot), startOf(slot + 1));
  // A change within a slot may lower that slot's capacity, but raises only the next one's.
  const changes = resources.flatMap((resource) =>
    changeTimes(resource)
      .flatMap((seconds) => [Math.floor(inSlots(seconds)), firstSlotFrom(seconds)])
      .filter((slot) => capacityIn(resource, slot) !== capacityIn(resource, slot - 1)),
  );
  const events = Float64Array.from(new Set([...arrivals, ...changes])).sort();
  return {
    startOf,
    firstSlotFrom,
    nextEventAfter: (slot: number): number => events.find((event) => event > slot) ?? Infinity,
    capacitiesIn: (slot: number): number[] => resources.map((resource) => capacityIn(resource, slot)),
  };
}
