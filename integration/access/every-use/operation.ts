// Writes the smallest operation that takes a chain of steps and has an effect.
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
} from "graphql";
import { SAMPLES } from "./lessons.js";
import { argumentSteps, chainOf, fieldSteps } from "./steps.js";

const isLogic = ({ meaning }) => ["and", "or", "not"].includes(meaning?.kind);
const nameOf = ({ definition }) => definition.name;

function sample(step, type, unknown) {
  if (isEnumType(type)) return type.getValues()[0].name;
  if (!SAMPLES[type.name]) throw new Error(`The matrix has no value for ${step.coordinate}. Add one to SAMPLES.`);
  return SAMPLES[type.name][unknown || step.meaning?.kind === "change" ? 1 : 0];
}

/** The fields of an input object or the arguments of a field: the next step, and what must stand beside it. */
function entries(all, [next, ...rest], { unknown = false, wanted = [] } = {}) {
  const names = [...wanted, ...(next?.beside ?? [])];
  const others = all.filter((step) => nameOf(step) !== (next && nameOf(next)));
  return [
    ...(next ? [entry(next, rest, unknown)] : []),
    ...others
      .filter((step) => isRequiredArgument(step.definition) || names.includes(nameOf(step)))
      .map((step) => entry(step, [], unknown || next?.unknown)),
  ];
}

function valueOf(step, rest, unknown) {
  const type = getNamedType(step.definition.type);
  if (isLeafType(type)) return sample(step, type, unknown);
  const fields = fieldSteps(type, step);
  const given = entries(fields, rest, { unknown });
  // An empty object asks for nothing, and nor does the `from` of a distance alone.
  const isEmpty = rest.length === 0 && (given.length === 0 || step.meaning?.group);
  const first = fields.find((each) => !isLogic(each) && !isRequiredArgument(each.definition));
  return `{ ${(isEmpty ? entries(fields, [first], { unknown }) : given).join(", ")} }`;
}

function entry(step, rest, unknown) {
  if (step.value) return `${nameOf(step)}: ${step.value}`;
  const value = valueOf(step, rest, unknown);
  return `${nameOf(step)}: ${isListType(getNullableType(step.definition.type)) ? `[${value}]` : value}`;
}

/** A field to select that needs no right, so that a refusal can only be for the steps that were asked for. */
function harmlessField(type, step) {
  const fields = isObjectType(type) ? fieldSteps(type, step).filter(({ needs }) => needs.length === 0) : [];
  return fields.find(({ meaning }) => meaning?.part === "nodes") ?? fields[0];
}

function selection(step, rest) {
  const [inArguments, beneath] = rest[0]?.place === "argument" ? [rest, []] : [[], rest];
  const args = entries(argumentSteps(step), inArguments, { wanted: step.inside });
  const head = args.length > 0 ? `${nameOf(step)}(${args.join(", ")})` : nameOf(step);
  const type = getNamedType(step.definition.type);
  if (isLeafType(type)) return head;
  const [next, ...further] = beneath.length > 0 ? beneath : [harmlessField(type, step)];
  if (!next) return `${head} { __typename }`;
  const inner = selection(next, further);
  return `${head} { ${next.owner === type.name ? inner : `... on ${next.owner} { ${inner} }`} }`;
}

export function operationOf(step) {
  const [root, ...rest] = chainOf(step);
  return `${root.owner.toLowerCase()} { ${selection(root, rest)} }`;
}
