import type { Validator } from "../options.js";
import type { Property } from "./model.js";
import type { Settings } from "./settings.js";

/** The user's validator for a property of a node type or of a relationship, if there is one. */
export function validatorOf({ features: { validators } }: Settings, { owner, name }: Property): Validator | undefined {
  const ofType = validators && Object.hasOwn(validators, owner.name) ? validators[owner.name] : undefined;
  return ofType && Object.hasOwn(ofType, name) ? ofType[name] : undefined;
}
