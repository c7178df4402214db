import type { Settings } from "../model/settings.js";
import type { Limits } from "../options.js";
import { checkLimit } from "./check-limit.js";

/** A running total that one limit bounds. */
export class Budget {
  #spent = 0;

  constructor(
    private readonly settings: Pick<Settings, "limits">,
    private readonly limit: keyof Limits,
  ) {}

  /** Throws once the total is past the limit, and from then on. */
  spend(amount: number): void {
    checkLimit(this.settings, this.limit, (this.#spent += amount));
  }
}
