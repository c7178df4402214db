import { directivesInUse } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

export const noAuthDirective: Check = function* (model) {
  if (model.definitions.directives.has("auth")) return;
  for (const directive of directivesInUse(model).filter(({ name }) => name.value === "auth"))
    yield problem(
      "@auth is no longer read. Use @authentication and @authorization, with the key in features.authorization.",
      directive,
    );
};
