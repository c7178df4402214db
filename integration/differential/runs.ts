// How many random cases are run, and the count of what came of them.
import { expect } from "vitest";

export const runCount = (byDefault) => Number(process.env.DIFFERENTIAL_RUNS || byDefault);
export const SEED = Number(process.env.DIFFERENTIAL_SEED || 1);

/** The numbers of the only shapes to run. A shape is an operation whose values are left open. */
export const ONLY = process.env.DIFFERENTIAL_SHAPES?.match(/\d+/g)?.map(Number);

/** A long run goes on past a mismatch, so that it finds them all at once. */
export class Tally {
  runs = 0;
  verdicts: Record<string, number> = {};
  #shapes = new Set();
  #mismatches = new Map();

  constructor(readonly title: string) {}

  count(shape, verdict) {
    this.runs++;
    this.#shapes.add(shape);
    this.verdicts[verdict] = (this.verdicts[verdict] ?? 0) + 1;
  }

  mismatch(shape, example) {
    this.count(shape, "mismatch");
    if (!this.#mismatches.has(shape)) this.#mismatches.set(shape, example);
  }

  /** Prints the counts, and fails with one example of each shape that has a mismatch. */
  report() {
    console.log(this.title, { seed: SEED, runs: this.runs, shapes: this.#shapes.size, ...this.verdicts });
    for (const [shape, { operation, actual, expected }] of this.#mismatches)
      expect.soft(actual, `Shape ${shape}: ${operation}`).toEqual(expected);
    expect([...this.#mismatches.keys()].join(), "the shapes that mismatch").toBe("");
  }
}
