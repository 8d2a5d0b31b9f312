/**
 * The weights w for which the natural cubic spline through (xs, ys) is Σ wᵢ·ysᵢ at x, whatever the ys.
 * So one set of weights serves every row of a grid. Beyond the end knots the value stays level.
 */
export function splineWeights(xs: readonly number[], x: number): number[] {
  const weights = xs.map(() => 0);
  const right = xs.findIndex((knot) => knot >= x);
  if (right <= 0 || xs[right] === x) return weights.with(right, 1);

  const width = (interval: number) => (xs[interval + 1] ?? 0) - (xs[interval] ?? 0);
  const add = (index: number, amount: number) => {
    weights[index] = (weights[index] ?? 0) + amount;
  };
  const left = right - 1;
  const t = (x - (xs[left] ?? 0)) / width(left);
  add(left, 1 - t);
  add(right, t);

  // The cubic part is c·M, and the second derivatives M solve A·M = D·ys. A is symmetric, so c·M = (A⁻¹c)·D·ys.
  const bend = (u: number) => ((u ** 3 - u) * width(left) ** 2) / 6;
  const c = xs.map((_, index) => (index === left ? bend(1 - t) : index === right ? bend(t) : 0));
  solveInterior(width, c).forEach((z, index) => {
    if (z === 0) return;
    add(index - 1, z / width(index - 1));
    add(index, -z / width(index - 1) - z / width(index));
    add(index + 1, z / width(index));
  });
  return weights;
}

/** Thomas's algorithm on the spline's continuity equations. Both ends are zero: that is what makes it natural. */
function solveInterior(width: (interval: number) => number, rightSide: number[]): number[] {
  const last = rightSide.length - 1;
  const upper = rightSide.map(() => 0);
  const solution = rightSide.map(() => 0);
  for (let row = 1; row < last; row++) {
    const lower = width(row - 1) / 6;
    const pivot = (width(row - 1) + width(row)) / 3 - lower * (upper[row - 1] ?? 0);
    upper[row] = width(row) / 6 / pivot;
    solution[row] = ((rightSide[row] ?? 0) - lower * (solution[row - 1] ?? 0)) / pivot;
  }
  for (let row = last - 2; row >= 1; row--) {
    solution[row] = (solution[row] ?? 0) - (upper[row] ?? 0) * (solution[row + 1] ?? 0);
  }
  return solution;
}
