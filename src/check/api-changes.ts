import {
  findBreakingChanges,
  findDangerousChanges,
  type BreakingChange,
  type DangerousChange,
  type GraphQLSchema,
} from "graphql";
import { fieldsOfType, typesUsedBy } from "../augment/builders.js";
import { groupBy } from "../group-by.js";
import { formatPosition, type Diagnostic } from "../model/diagnostic.js";
import { Origins, type Cause, type Coordinate } from "../project/diagnosis/origins.js";
import type { Part } from "../project/part.js";

/** The changes to the API that come from one line. */
export interface ApiChange extends Diagnostic {
  readonly kind: "breaking-change" | "dangerous-change";
  /** All of them, where the message leaves out some that are in generated types. */
  readonly changes: readonly string[];
}

interface Placed {
  readonly description: string;
  readonly cause?: Cause;
}

/** graphql-js tells what changed only in words, and these are its sentences. */
const SUBJECTS = [
  /field (?<member>\w+) on input type (?<type>\w+)/,
  /(?<type>\w+)\.(?<member>\w+)/,
  /^(?<member>\w+) was (added to|removed from) (enum|union) type (?<type>\w+)/,
  /added to interfaces implemented by (?<type>\w+)/,
  /^(?<type>\w+)/,
];
/** How many of the changes to generated types a message shows. */
const SHOWN = 4;

function subjectOf(description: string): Coordinate {
  const { type = "", member } = SUBJECTS.map((each) => each.exec(description)).find(Boolean)?.groups ?? {};
  return [type, member];
}

/** The fields that have a type, or an argument of it. */
function* usersOf(schema: GraphQLSchema, name: string): Iterable<Coordinate> {
  for (const type of Object.values(schema.getTypeMap()))
    for (const field of fieldsOfType(type))
      if (typesUsedBy(field).some((used) => used.name === name)) yield [type.name, field.name];
}

/** A type that is gone has no line, so its loss is told with the nearest type that used it and is still there. */
function causeOf(subject: Coordinate, before: GraphQLSchema, all: readonly Origins[]): Cause | undefined {
  const reached = new Map([[subject[0], subject]]);
  for (const [type, coordinate] of reached) {
    const holder = all.find((each) => each.publishes(coordinate)) ?? all.find((each) => each.publishes([type]));
    const cause = holder?.causeOf(coordinate);
    if (cause) return cause;
    if (!holder) for (const user of usersOf(before, type)) if (!reached.has(user[0])) reached.set(user[0], user);
  }
  return undefined;
}

function grouped(changes: readonly Placed[], kind: ApiChange["kind"]): ApiChange[] {
  const groups = groupBy(changes, ({ cause }) => formatPosition(cause?.position ?? {}));
  return [...groups.values()].map((group) => {
    const generated = group.filter(({ cause }) => cause?.generated === "type");
    const listed = [...group.filter((change) => !generated.includes(change)), ...generated.slice(0, SHOWN)];
    const lines = listed.map(({ description }) => description);
    if (generated.length > SHOWN) lines.push(`And ${generated.length - SHOWN} more in generated types.`);
    const isBreaking = kind === "breaking-change";
    return {
      severity: isBreaking ? "error" : "warning",
      kind,
      message: [isBreaking ? "This breaks the API." : "This may surprise clients.", ...lines].join("\n  "),
      ...group[0].cause?.position,
      changes: group.map(({ description }) => description),
    };
  });
}

/** The breaking and dangerous changes from one API to the next, each at the line of `parts` that it comes from. */
export function apiChanges(before: GraphQLSchema, after: GraphQLSchema, parts: readonly Part[]): ApiChange[] {
  const all = parts.map((part) => new Origins(part));
  const place = ({ description }: BreakingChange | DangerousChange): Placed => ({
    description,
    cause: causeOf(subjectOf(description), before, all),
  });
  const breaking = findBreakingChanges(before, after)
    .filter(({ description }) => !description.startsWith("Standard scalar"))
    .map(place);
  const dangerous = findDangerousChanges(before, after).flatMap((change) => {
    const placed = place(change);
    // Each new field brings optional filters and inputs with it, which no client can notice.
    const isGenerated = placed.cause?.generated !== undefined || placed.cause?.field?.kind === "relationship";
    return isGenerated && change.type.startsWith("OPTIONAL_") ? [] : placed;
  });
  return [...grouped(breaking, "breaking-change"), ...grouped(dangerous, "dangerous-change")];
}
