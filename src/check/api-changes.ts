import {
  findBreakingChanges,
  findDangerousChanges,
  type BreakingChange,
  type DangerousChange,
  type GraphQLSchema,
} from "graphql";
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

function place({ description }: BreakingChange | DangerousChange, all: readonly Origins[]): Placed {
  const subject = subjectOf(description);
  const holder = all.find((each) => each.publishes(subject)) ?? all.find((each) => each.publishes([subject[0]]));
  return { description, cause: holder?.causeOf(subject) };
}

function grouped(changes: readonly Placed[], kind: ApiChange["kind"]): ApiChange[] {
  const groups = new Map<string, Placed[]>();
  for (const change of changes) {
    const key = formatPosition(change.cause?.position ?? {});
    groups.set(key, [...(groups.get(key) ?? []), change]);
  }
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
      ...group[0]?.cause?.position,
      changes: group.map(({ description }) => description),
    };
  });
}

/** The breaking and dangerous changes from one API to the next, each at the line of `parts` that it comes from. */
export function apiChanges(before: GraphQLSchema, after: GraphQLSchema, parts: readonly Part[]): ApiChange[] {
  const all = parts.map((part) => new Origins(part));
  const breaking = findBreakingChanges(before, after)
    .filter(({ description }) => !description.startsWith("Standard scalar"))
    .map((change) => place(change, all));
  const dangerous = findDangerousChanges(before, after).flatMap((change) => {
    const placed = place(change, all);
    // Each new field brings optional filters and inputs with it, which no client can notice.
    const isGenerated = placed.cause?.generated !== undefined || placed.cause?.field?.kind === "relationship";
    return isGenerated && change.type.startsWith("OPTIONAL_") ? [] : placed;
  });
  return [...grouped(breaking, "breaking-change"), ...grouped(dangerous, "dangerous-change")];
}
