// A use of a schema is a chain of steps: a root field, the fields beneath it, and then an argument and its input fields.
import { getNamedType, isAbstractType, isInputObjectType, isInterfaceType, isObjectType } from "graphql";
import { eventMeaning } from "../../../src/model/events.js";
import { inputMeaning, outputMeaning } from "../../../src/model/meaning.js";
import { EVENTS, INPUTS, OUTPUTS, PLAIN_INPUTS, PLAIN_OUTPUTS } from "./lessons.js";

function lessonOf(place, definition, parent) {
  if (place !== "output") {
    const meaning = inputMeaning(definition, parent.meaning);
    return { meaning, lesson: meaning ? INPUTS[meaning.kind] : PLAIN_INPUTS[definition.name] };
  }
  const event = eventMeaning(definition);
  if (event) return { meaning: event, lesson: EVENTS[event.kind] };
  const meaning = outputMeaning(definition);
  return { meaning, lesson: meaning ? OUTPUTS[meaning.kind] : PLAIN_OUTPUTS[definition.name] };
}

function stepsTo(place, owner, definition, parent) {
  const coordinate = place === "argument" ? `${owner}(${definition.name}:)` : `${owner}.${definition.name}`;
  const { meaning, lesson } = lessonOf(place, definition, parent);
  if (!lesson) throw new Error(`The matrix cannot exercise ${coordinate}. Give it a lesson in lessons.ts.`);
  return [lesson(meaning, parent?.scope ?? {})]
    .flat()
    .map(({ needs = [], scope, ...hints }, variant) => ({
      place,
      owner,
      definition,
      coordinate,
      variant,
      meaning,
      parent,
      needs,
      scope: scope ? { ...parent?.scope, ...scope } : (parent?.scope ?? {}),
      ...hints,
    }));
}

export function fieldSteps(type, parent = undefined) {
  const place = isInputObjectType(type) ? "input" : "output";
  return Object.values(type.getFields()).flatMap((field) => stepsTo(place, type.name, field, parent));
}

export function argumentSteps(step) {
  return (step.definition.args ?? []).flatMap((argument) => stepsTo("argument", step.coordinate, argument, step));
}

/** Every step that can follow this one. */
export function stepsAfter(schema, step) {
  const type = getNamedType(step.definition.type);
  // A lookup by id or key returns the one type that it names.
  const only = step.parent ? undefined : step.scope.returns;
  const members = isAbstractType(type)
    ? schema.getPossibleTypes(type).filter(({ name }) => name === (only ?? name))
    : [];
  const hasFields = isInputObjectType(type) || isObjectType(type) || (isInterfaceType(type) && !only);
  return [
    ...argumentSteps(step),
    ...[...(hasFields ? [type] : []), ...members].flatMap((each) => fieldSteps(each, step)),
  ];
}

export const chainOf = (step) => (step ? [...chainOf(step.parent), step] : []);
