/**
 * The least makespan, found by trying every move of every file in every second. All hops must take whole seconds.
 * It shares neither code nor method with the planner. Infinity if some file cannot arrive.
 */
export function bruteForce({ links, groups, sites }, { destination, files }): number {
  const capacityOf = (link) => groups.find(({ name }) => name === link.group)?.mbps ?? Infinity;
  const rateOf = (link) => Math.min(link.mbps, capacityOf(link));
  const wanted = files.filter(({ sources }) => !sources.includes(destination));

  // A file is at its sources (null), at a site (its name), or on a link with some seconds left.
  const movesOf = (file, place) => {
    if (place === destination || place?.on !== undefined) return [place];
    const onward = links.flatMap((link, index) => {
      const isThere = place === null ? file.sources.includes(link.from) : place === link.from;
      const left = (8 * file.bytes) / (1e6 * rateOf(link));
      return isThere ? [{ on: index, left, relayed: place !== null }] : [];
    });
    return [place, ...onward];
  };
  const isAllowed = (places) => {
    const running = places.filter((place) => place?.on !== undefined).map(({ on }) => links[on]);
    const holds = (place, site) =>
      place?.on === undefined
        ? place === site
        : links[place.on].to === site || (place.relayed && links[place.on].from === site);
    const heldAt = (site) =>
      places.reduce((sum, place, index) => sum + (holds(place, site) ? wanted[index].bytes : 0), 0);
    const rateIn = (group) => running.reduce((sum, link) => sum + (link.group === group ? rateOf(link) : 0), 0);
    return (
      new Set(running).size === running.length &&
      groups.every(({ name, mbps }) => rateIn(name) <= mbps) &&
      sites.every(({ name, storageBytes }) => name === destination || heldAt(name) <= storageBytes)
    );
  };
  const aSecondLater = (place) =>
    place?.on === undefined ? place : place.left > 1 ? { ...place, left: place.left - 1 } : links[place.on].to;

  const seen = new Set();
  let states = [wanted.map(() => null)];
  for (let second = 0; states.length > 0; second++) {
    if (states.some((places) => places.every((place) => place === destination))) return second;
    const combinations = (places) =>
      wanted.reduce(
        (partial, file, index) =>
          partial.flatMap((chosen) => movesOf(file, places[index]).map((move) => [...chosen, move])).filter(isAllowed),
        [[]],
      );
    states = states.flatMap((places) =>
      combinations(places)
        .map((next) => next.map(aSecondLater))
        .filter((next) => seen.size < seen.add(JSON.stringify(next)).size),
    );
  }
  return Infinity;
}
