// Calls one validator on one value, whichever of the two kinds it is.
import { GraphQLError } from "graphql";
import { translate } from "../../database/failures.js";
import { isDriverError } from "../../database/retry-policy.js";
import { asError, refusal } from "../../errors.js";
import type { Neo4jGraphQLContext, StandardSchemaIssue, Validator } from "../../options.js";

/** One refusal, as a client finds it in `extensions.issues`. */
export interface Issue {
  readonly place: string;
  readonly message: string;
}

export interface Verdict {
  /** What is to be stored in place of the value. `undefined` leaves it. */
  readonly result?: unknown;
  readonly issues: readonly Issue[];
}

/** A Standard Schema's issue may be about one item of a list, or one part of a point. */
function issueAt(place: string, { message, path = [] }: StandardSchemaIssue): Issue {
  const keys = path.map((segment) => (typeof segment === "object" ? segment.key : segment));
  return {
    place: place + keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join(""),
    message,
  };
}

/** The refusal that a function has thrown. If it has failed to ask the database, that is no verdict on the value. */
function issuesOf(thrown: unknown, place: string): Issue[] {
  if (isDriverError(thrown)) throw translate(thrown);
  const code = thrown instanceof GraphQLError && thrown.extensions.code;
  if (code === "DATABASE_UNAVAILABLE" || code === "LIMIT_EXCEEDED") throw thrown;
  const error: Error & { issues?: StandardSchemaIssue[] } = asError(thrown);
  // The function may have called a schema's `parse`, whose error has the issues.
  const hasIssues = Array.isArray(error.issues) && typeof error.issues[0]?.message === "string";
  return hasIssues && error.issues
    ? error.issues.map((issue) => issueAt(place, issue))
    : [{ place, message: error.message }];
}

export async function runValidator(
  validator: Validator,
  { value, place }: { value: unknown; place: string },
  context: Neo4jGraphQLContext,
): Promise<Verdict> {
  // An arktype schema is a function too, so this comes first.
  if ("~standard" in validator) {
    const verdict = await validator["~standard"].validate(value);
    if (!verdict.issues) return { result: verdict.value, issues: [] };
    const issues = verdict.issues.length > 0 ? verdict.issues : [{ message: "it is not valid." }];
    return { issues: [...issues].map((issue) => issueAt(place, issue)) };
  }
  try {
    return { result: await validator(value, context), issues: [] };
  } catch (thrown) {
    return { issues: issuesOf(thrown, place) };
  }
}

/** Enough to read. The rest are in `extensions.issues`. */
const ISSUES_IN_MESSAGE = 5;

/** Throws all the refusals as one error. One operator may have left the same fault in many nodes, and is named once. */
export function refuseIfAny(verdicts: readonly Verdict[]): void {
  const all = verdicts.flatMap(({ issues }) => issues);
  const lines = new Map(all.map((issue) => [`Invalid value at "${issue.place}": ${issue.message}`, issue]));
  if (lines.size === 0) return;
  const more = lines.size > ISSUES_IN_MESSAGE ? [`And ${lines.size - ISSUES_IN_MESSAGE} more.`] : [];
  const message = [...[...lines.keys()].slice(0, ISSUES_IN_MESSAGE), ...more].join("\n");
  throw refusal("BAD_USER_INPUT", message, { extensions: { issues: [...lines.values()] } });
}
