/** The levels of the fairest choice of single paths, lowest first, or null if none meets the lower bounds. */
export function fairestLevels({ network, requests, fairness }) {
  const weights = requests.map(({ bytes }) => (fairness === 'volume' ? bytes / 1e14 : 1));
  const choices = requests.reduce(
    (sofar, request) => sofar.flatMap((chosen) => routesOf(network, request).map((route) => [...chosen, route])),
    [[]],
  );
  const outcomes = choices.map((routes) => waterFill(network, requests, weights, routes)).filter(Boolean);
  const sorted = outcomes.map((rates) => rates.map((mbps, index) => mbps / weights[index]).sort((a, b) => a - b));
  const lead = (a, b) => a.map((level, index) => level - b[index]).find((gap) => Math.abs(gap) > 1e-6) ?? 0;
  return sorted.sort(lead).at(-1) ?? null;
}

function routesOf({ links }, { from, to, route }) {
  const onFrom = (sites) =>
    sites.at(-1) === to
      ? [sites]
      : links
          .filter((link) => link.from === sites.at(-1) && !sites.includes(link.to))
          .flatMap((link) => onFrom([...sites, link.to]));
  return (route ? [route] : onFrom([from])).map((sites) =>
    links.filter((link) => sites.includes(link.from) && sites[sites.indexOf(link.from) + 1] === link.to),
  );
}

/** Finds each level by bisection, and then stops whoever cannot have a little more. */
function waterFill({ links, groups }, requests, weights, routes) {
  const loadOn = (link, rates) =>
    rates.reduce((sum, mbps, index) => sum + (routes[index].includes(link) ? mbps : 0), 0);
  const fits = (rates) =>
    links.every((link) => loadOn(link, rates) <= link.mbps + 1e-9) &&
    groups.every(
      ({ name, mbps }) =>
        links.reduce((sum, link) => sum + (link.group === name ? loadOn(link, rates) : 0), 0) <= mbps + 1e-9,
    );
  const stopped = requests.map(() => null);
  const at = (level) =>
    requests.map(
      ({ minMbps = 0, maxMbps = Infinity }, index) =>
        stopped[index] ?? Math.min(Math.max(level * weights[index], minMbps), maxMbps),
    );
  if (!fits(at(0))) return null;
  while (stopped.includes(null)) {
    let [low, high] = [0, 1e5];
    for (let step = 0; step < 50; step++) {
      if (fits(at((low + high) / 2))) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const rates = at(low);
    for (const [index, mbps] of rates.entries()) {
      if (mbps === requests[index].maxMbps || !fits(rates.with(index, mbps + 1e-7))) stopped[index] = mbps;
    }
  }
  return stopped;
}
