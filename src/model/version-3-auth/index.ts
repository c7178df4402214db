// Reads version 3's `@auth` into the model's access rules. No later layer knows of the directive.
import type { ConstDirectiveNode, GraphQLError } from "graphql";
import { isKitDirective } from "../directive-schema.js";
import { readAll } from "../directives.js";
import type { Authentication, Field, Model, NodeType, Owner, Rule } from "../model.js";
import { directivesInUse, fieldsOf } from "../navigate.js";
import { problem } from "../problems.js";
import type { Settings } from "../settings.js";
import { holderFaults, rootFaults, ruleFaults } from "./faults.js";
import { OPERATIONS, type AuthOperation } from "./rule.js";
import { Translation } from "./translate.js";

type Root = Extract<Owner, { kind: "root" }>;

const TYPE_OPERATIONS = Object.keys(OPERATIONS) as AuthOperation[];
const FIELD_OPERATIONS: readonly AuthOperation[] = ["READ", "CREATE", "UPDATE", "SUBSCRIBE"];

/** Adds the holder's `@auth` rules to its access, and gives the mistakes in them. */
function addRules(
  model: Model,
  settings: Settings,
  owner: NodeType | Root,
  holder: NodeType | Root | Field,
): GraphQLError[] {
  const uses = readAll(holder.definition, "auth");
  const directive = uses[0]?.directive;
  if (!directive) return [];
  const rules = uses.flatMap((use) => use.rules);
  const translation = new Translation(settings, directive);
  const faults: string[] = [];
  if (owner.kind === "root" || holder.kind === "root") {
    faults.push(...rootFaults(rules));
    translation.addRootRules(rules);
  } else {
    const operations = holder === owner ? TYPE_OPERATIONS : FIELD_OPERATIONS;
    faults.push(...holderFaults(model, owner, holder));
    for (const rule of rules) faults.push(...ruleFaults(owner, rule, operations, settings));
    for (const operation of operations) translation.addNodeRules(owner, rules, operation);
  }
  (holder.access.authentication as Authentication[]).push(...translation.authentication);
  (holder.access.rules as Rule[]).push(...translation.rules);
  return faults.map((fault) => problem(`Invalid @auth rule: ${fault}`, directive));
}

/** The fields, with the stored properties that some of them hide. Those that share their access count once. */
function fieldsWithAccess(owner: Owner): Field[] {
  const fields = fieldsOf(owner).flatMap((field) =>
    "stored" in field && field.stored ? [field, field.stored] : field,
  );
  return [...new Map(fields.reverse().map((field) => [field.access, field])).values()];
}

/** A user's own `@auth` is theirs. Beside a plugin, though, one with `rules` is a stand-in that was written for an editor. */
function ownDefinitionProblems({ definitions }: Model, { authPlugin }: Settings): GraphQLError[] {
  const own = definitions.directives.get("auth");
  if (!authPlugin || !own?.arguments?.some(({ name }) => name.value === "rules")) return [];
  return [problem("The kit does not enforce an @auth that you define yourself.", own.name, "Remove this definition.")];
}

/** Its mistakes are reported whatever checks are turned off, since each is a rule that would not be enforced. */
export function readAuthDirectives(model: Model, settings: Settings): GraphQLError[] {
  if (!isKitDirective("auth", model.definitions)) return ownDefinitionProblems(model, settings);
  const unread = new Set<ConstDirectiveNode>(directivesInUse(model).filter(({ name }) => name.value === "auth"));
  if (unread.size === 0) return [];
  const problems: GraphQLError[] = [];
  for (const owner of model.owners.values()) {
    if (owner.kind === "edge" || owner.kind === "claims") continue;
    for (const holder of [owner, ...fieldsWithAccess(owner)]) {
      for (const directive of holder.definition.directives ?? []) unread.delete(directive);
      // An interface's implementations have inherited its rules.
      if (owner.kind !== "interface" && holder.kind !== "interface")
        problems.push(...addRules(model, settings, owner, holder));
    }
  }
  const misplaced = "@auth can only stand on a node type, an interface of nodes, a root type, or a field of those.";
  return [...problems, ...[...unread].map((directive) => problem(misplaced, directive))];
}
