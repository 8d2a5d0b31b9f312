import { Matrix, solve } from 'ml-matrix';
import { sumOf } from '../statistics.js';

/** Enough to make a fit with fewer points than terms solvable, and too little to bend any other. */
const RIDGE = 1e-7;

export type Point = readonly [number, number, number];

/** The least-squares polynomial in three variables, with every term up to a total degree. */
export function fitPolynomial(data: readonly { at: Point; value: number }[], degree: number): (at: Point) => number {
  const scales = [0, 1, 2].map((axis) => data.reduce((most, { at }) => Math.max(most, Math.abs(at[axis] ?? 0)), 1));
  const termsAt = (at: Point) =>
    monomials(
      at.map((value, axis) => value / (scales[axis] ?? 1)),
      degree,
    );
  const design = new Matrix(data.map(({ at }) => termsAt(at)));
  const transposed = design.transpose();
  const normal = transposed.mmul(design).add(Matrix.eye(design.columns).mul(RIDGE));
  const weights = solve(normal, transposed.mmul(Matrix.columnVector(data.map(({ value }) => value)))).to1DArray();
  return (at) => sumOf(termsAt(at), (term, index) => term * (weights[index] ?? 0));
}

function monomials([x = 0, y = 0, z = 0]: number[], degree: number): number[] {
  const terms: number[] = [];
  for (let i = 0, ofX = 1; i <= degree; i++, ofX *= x) {
    for (let j = 0, ofXY = ofX; i + j <= degree; j++, ofXY *= y) {
      for (let k = 0, term = ofXY; i + j + k <= degree; k++, term *= z) terms.push(term);
    }
  }
  return terms;
}
