import type { Limits } from "../options.js";
import { checkLimit, type HasLimits } from "./check-limit.js";

/** A running total that one limit bounds. */
export class Budget {
  #spent = 0;

  constructor(
    private readonly settings: HasLimits,
    private readonly limit: keyof Limits,
  ) {}

  /** Throws once the total is past the limit, and from then on. */
  spend(amount: number): void {
    checkLimit(this.settings, this.limit, (this.#spent += amount));
  }
}
