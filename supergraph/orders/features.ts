import type { Validators } from "./resolver-types";

const validators: Validators = {
  Customer: { name: (name) => name.trim() },
  Line: {
    tins(tins) {
      if (tins < 1) throw new Error("A line needs at least one tin.");
    },
  },
};

export const features = { validators };
