import { Kind } from "graphql";
import { groupBy } from "../../group-by.js";
import { formatPosition, type Diagnostic } from "../../model/diagnostic.js";
import type { Part } from "../part.js";
import { Origins } from "./origins.js";
import { remedies, yielding, type Party } from "./remedies.js";

/** An input type that some subgraphs define with different fields. */
interface Loss {
  readonly input: string;
  readonly dropped: readonly string[];
  readonly parties: readonly Party[];
}

/** The names of the fields of each input type. */
function inputsOf({ published }: Origins): Map<string, string[]> {
  const inputs = new Map<string, string[]>();
  for (const type of published) {
    if (type.kind !== Kind.INPUT_OBJECT_TYPE_DEFINITION && type.kind !== Kind.INPUT_OBJECT_TYPE_EXTENSION) continue;
    const fields = (type.fields ?? []).map(({ name }) => name.value);
    inputs.set(type.name.value, [...(inputs.get(type.name.value) ?? []), ...fields]);
  }
  return inputs;
}

function lossesAmong(all: readonly Origins[]): Loss[] {
  const subgraphs = all.map((origins) => ({ origins, inputs: inputsOf(origins) }));
  return [...new Set(subgraphs.flatMap(({ inputs }) => [...inputs.keys()]))].flatMap((input) => {
    const holders = subgraphs.filter(({ inputs }) => inputs.has(input));
    const versions = holders.map(({ inputs }) => new Set(inputs.get(input)));
    const fields = new Set(versions.flatMap((version) => [...version]));
    const dropped = [...fields].filter((field) => versions.some((version) => !version.has(field)));
    if (dropped.length === 0) return [];
    const parties = holders.flatMap(({ origins }) => {
      const cause = origins.causeOf([input]);
      return cause ? { origins, cause } : [];
    });
    return { input, dropped, parties };
  });
}

function describe({ input, dropped }: Loss): string {
  const more = dropped.length > 4 ? ` and ${dropped.length - 4} more` : "";
  return `  ${input} loses ${dropped.slice(0, 4).join(", ")}${more}`;
}

/** Composition keeps only the fields that an input type has in every subgraph, and says nothing of the rest. */
export function droppedInputFields(parts: readonly Part[]): Diagnostic[] {
  const all = parts.map((part) => new Origins(part));
  const groups = groupBy(lossesAmong(all), ({ parties }) =>
    parties.map(({ cause }) => formatPosition(cause.position ?? {})).join("\n"),
  );
  return [...groups.values()].map((losses) => {
    const [{ parties }] = losses;
    const party = yielding(parties);
    const sides = parties.map(
      ({ origins, cause }) =>
        `"${origins.part.name}" ${cause.generated ? `generates from ${cause.name}` : "defines itself"}`,
    );
    const [first, ...related] = [...new Set([party, ...parties])].flatMap((each) => each?.cause.position ?? []);
    return {
      severity: "warning",
      message: [
        `Composition drops input fields. It keeps only those that are both in what ${sides.join(" and in what ")}.`,
        ...losses.map(describe),
      ].join("\n"),
      ...first,
      related,
      fix: party
        ? remedies(party, new Set([party.cause.generated]), all)
        : "Give the input the same fields in each subgraph, or another name in one.",
    };
  });
}
