import { type Order, type Receiver, Request, type Route } from '../protocol/request.js';

/** Sends one request, and resolves with whatever its receiver passes to `found`. */
export function lookUp<T>(
  route: Route,
  order: Order,
  receive: (found: (result: T) => void) => Omit<Receiver, 'fail'>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    route.lane.append([new Request(route, order, { ...receive(resolve), fail: reject })]);
  });
}
