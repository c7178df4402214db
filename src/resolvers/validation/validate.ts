// Runs `features.validators` on a write: on its arguments before it starts, and on what its operators have left.
import { isDeepStrictEqual } from "node:util";
import type { RequestContext } from "../../context/request.js";
import { VALUE, entriesTagged, type Journal, type ValueEntry } from "../../cypher/journal.js";
import { defined } from "../../errors.js";
import type { Property } from "../../model/model.js";
import { storedAs } from "../../model/navigate.js";
import { validatorOf } from "../../model/validators.js";
import type { Validator } from "../../options.js";
import type { Arguments, Input } from "../../plan/inputs/input.js";
import { RewrittenArguments } from "../../plan/inputs/rewritten-arguments.js";
import type { WritePlanner } from "../../plan/write/planner.js";
import { refuseIfAny, runValidator, type Verdict } from "./run-validator.js";
import { forValidator, fromValidator, storedForValidator } from "./values.js";

/** The properties that an input gives a value. Through an interface, those of each implementation. */
function propertiesSetBy({ meaning, value }: Input): Property[] {
  const stores =
    meaning?.kind === "change" ? meaning.change === "set" : meaning?.kind === "compare" && meaning.identifying;
  if (!stores || value === null || !meaning || !("field" in meaning) || !meaning.field) return [];
  const { owner, name } = meaning.field;
  return (owner.kind === "interface" ? owner.members : [owner]).flatMap(
    (type) => storedAs(type.fields.get(name)) ?? [],
  );
}

function* valuesIn(input: Input): Iterable<[Input, Property[]]> {
  const properties = propertiesSetBy(input);
  if (properties.length > 0) yield [input, properties];
  else for (const item of input.items()) for (const entry of item.entries()) yield* valuesIn(entry);
}

interface Call {
  readonly input: Input;
  readonly property: Property;
  readonly verdict: Promise<Verdict>;
}

/** Throws if a validator refuses a value. Otherwise it gives the arguments with the validators' results, if any differs. */
export async function validateArguments(
  { settings, view }: RequestContext,
  args: Arguments,
): Promise<RewrittenArguments | undefined> {
  const calls: Call[] = [];
  const given = Object.keys(args.values).flatMap((name) => args.get(name) ?? []);
  for (const [input, properties] of given.flatMap((argument) => [...valuesIn(argument)])) {
    // Implementations that share a validator share its call.
    const verdicts = new Map<Validator, Promise<Verdict>>();
    for (const property of properties) {
      const validator = validatorOf(settings, property);
      if (!validator) continue;
      const verdict =
        verdicts.get(validator) ??
        runValidator(validator, { value: forValidator(property, input.value), place: input.place }, view);
      verdicts.set(validator, verdict);
      calls.push({ input, property, verdict });
    }
  }
  const verdicts = await Promise.all(calls.map(({ verdict }) => verdict));
  refuseIfAny(verdicts);

  let rewritten: RewrittenArguments | undefined;
  for (const [index, { input, property }] of calls.entries()) {
    const result = verdicts[index]?.result;
    // A value that comes back as it went keeps what its JSON lacks, such as a time zone.
    if (result === undefined || isDeepStrictEqual(result, forValidator(property, input.value))) continue;
    rewritten ??= new RewrittenArguments(args.values);
    rewritten.set(input, property, fromValidator(property, result, input.definition.type));
  }
  return rewritten;
}

/** Throws if a validator refuses what an operator has left. Its result is not stored. */
export async function validateOperatorResults(
  { statement, operatorResults }: WritePlanner,
  journal: Journal,
): Promise<void> {
  const verdicts = (entriesTagged(journal, VALUE) as readonly ValueEntry[]).map(([, index, value]) => {
    const { property, place } = defined(operatorResults[Number(index)], "an operator's result");
    const validator = defined(validatorOf(statement.settings, property), "a validator");
    return runValidator(validator, { value: storedForValidator(property, value), place }, statement.request.view);
  });
  refuseIfAny(await Promise.all(verdicts));
}
