import { directivesInUse } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

export const noAuthDirective: Check = function* (model, settings) {
  if (settings.hasAuthPlugin)
    yield problem(
      "plugins.auth is no longer read. Give the key in features.authorization, and write rules with @authorization.",
    );
  if (model.definitions.directives.has("auth")) return;
  for (const directive of directivesInUse(model).filter(({ name }) => name.value === "auth"))
    yield problem(
      "@auth is no longer read. Use @authentication and @authorization, with the key in features.authorization.",
      directive,
    );
};
