import {
  Kind,
  coerceInputValue,
  getNamedType,
  isEnumType,
  isRequiredArgument,
  valueFromAST,
  valueFromASTUntyped,
} from "graphql";
import { ACCESS_DIRECTIVES } from "../access.js";
import { DIRECTIVES, isKitDirective } from "../directive-schema.js";
import { directivesInUse } from "../navigate.js";
import { problem, suggest } from "../problems.js";
import type { Check } from "./check.js";

/** With a wrong argument these would be passed over, and clients given what was to be kept from them. */
const ALWAYS_CHECKED = [...ACCESS_DIRECTIVES, "generate"];

export const directiveArguments: Check = function* (model, settings) {
  for (const directive of directivesInUse(model)) {
    const definition = DIRECTIVES.get(directive.name.value);
    if (!definition || !isKitDirective(definition.name, model.definitions)) continue;
    if (!settings.checks.typeDefs && !ALWAYS_CHECKED.includes(definition.name)) continue;
    const name = `@${definition.name.replace("neo4j__", "")}`;
    const given = directive.arguments ?? [];
    for (const missing of definition.args.filter(
      (arg) => isRequiredArgument(arg) && !given.some((node) => node.name.value === arg.name),
    ))
      yield problem(`${name} needs the argument "${missing.name}" of type ${String(missing.type)}.`, directive);

    for (const node of given) {
      const place = node.loc ? node : directive;
      const argument = definition.args.find((arg) => arg.name === node.name.value);
      if (!argument) {
        const hint = suggest(
          node.name.value,
          definition.args.map((arg) => arg.name),
        );
        yield problem(`Unknown argument "${node.name.value}" on directive "${name}".${hint}`, place);
        continue;
      }
      const faults: string[] = [];
      coerceInputValue(valueFromASTUntyped(node.value), argument.type, (_path, _value, error) =>
        faults.push(error.message),
      );
      if (faults.length === 0 && valueFromAST(node.value, argument.type) === undefined) {
        const quotedEnum = isEnumType(getNamedType(argument.type)) || node.value.kind !== Kind.ENUM;
        faults.push(quotedEnum ? "Write enum values without quotes, and strings with them." : "A string needs quotes.");
      }
      for (const fault of faults) yield problem(`Invalid argument "${argument.name}" of ${name}: ${fault}`, place);
    }
  }
};
