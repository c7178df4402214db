import { GraphQLBoolean, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { NestedWrite } from "../../model/meaning.js";
import type { NestedOperation, NodeType, Relationship } from "../../model/model.js";
import { firstDeclaration } from "../../model/navigate.js";
import type { Api, InputFields } from "../api.js";
import { byType, edgeInput, listOf, plain, required, sides } from "../builders.js";
import { connectionWhere, whereInput } from "../filters/where.js";
import { olderForm } from "../older-forms.js";
import {
  createInput,
  onCreateInput,
  uniqueProperties,
  uniqueWhere,
  updateInput,
  writesInput,
  type Writable,
} from "./node-inputs.js";
import { edgeCreateInput, edgeUpdateInput, requiredIfItsFieldsAre } from "./property-inputs.js";

/** One kind of write, or all that a create or an update may do along a relationship. */
export type InputKind = NestedWrite | "onCreate" | "onUpdate";
type Write = NestedWrite | "update";

/** A relationship towards one writable type: its target, or one member of the union that is its target. */
interface NestedTarget {
  readonly api: Api;
  readonly relationship: Relationship;
  readonly target: Writable;
  readonly member?: NodeType;
}

const OPERATIONS: Record<Write, NestedOperation> = {
  create: "CREATE",
  update: "UPDATE",
  delete: "DELETE",
  connect: "CONNECT",
  disconnect: "DISCONNECT",
  connectOrCreate: "CONNECT_OR_CREATE",
};
const ON_CREATE: readonly Write[] = ["connectOrCreate", "connect", "create"];
const ON_UPDATE: readonly Write[] = [...ON_CREATE, "disconnect", "update", "delete"];

function targetsOf(api: Api, relationship: Relationship): NestedTarget[] {
  const { target } = relationship;
  return target.kind === "union"
    ? target.members.map((member) => ({ api, relationship, target: member, member }))
    : [{ api, relationship, target }];
}

function offers({ api, relationship, target }: NestedTarget, write: Write): boolean {
  if (!api.options.internal && (relationship.guarded || relationship.uses.size === 0)) return false;
  if (!relationship.nestedOperations.has(OPERATIONS[write])) return false;
  if (write !== "connectOrCreate") return true;
  return olderForm(api, write) !== undefined && target.kind === "node" && uniqueProperties(api, target).length > 0;
}

export function offersWrite(api: Api, relationship: Relationship, write: NestedWrite): boolean {
  return targetsOf(api, relationship).some((nested) => offers(nested, write));
}

function input(
  { api, relationship, member }: NestedTarget,
  suffix: string,
  fields: () => InputFields,
): GraphQLInputObjectType {
  return api.input(`${api.relationshipBaseName(relationship)}${member?.name ?? ""}${suffix}`, relationship, fields);
}

function newEdge({ api, relationship }: NestedTarget): GraphQLInputType | undefined {
  return requiredIfItsFieldsAre(edgeInput(api, relationship, "CreateInput", (edge) => edgeCreateInput(api, edge)));
}

function connectInput(nested: NestedTarget): GraphQLInputObjectType {
  const { api, relationship, target } = nested;
  return input(nested, "ConnectFieldInput", () => {
    const where = api.input(`${api.baseName(target)}ConnectWhere`, target, () =>
      sides(required(whereInput(api, target))),
    );
    const further = writesInput(api, target, "connect");
    const fields: InputFields = plain({
      edge: newEdge(nested),
      where,
      connect: further && (relationship.list && target.kind === "node" ? listOf(further) : further),
    });
    const description =
      "Whether a relationship that is there already is used again. If not, connecting it twice is refused.";
    const overwrite = olderForm(api, "overwriteArgument");
    if (relationship.target.kind === "node" && overwrite)
      fields.overwrite = { type: required(GraphQLBoolean), defaultValue: true, description, ...overwrite };
    return fields;
  });
}

function connectOrCreateInput(nested: NestedTarget, node: NodeType): GraphQLInputObjectType {
  const { api } = nested;
  return input(nested, "ConnectOrCreateFieldInput", () =>
    plain({
      where: required(
        api.input(`${api.baseName(node)}ConnectOrCreateWhere`, node, () => sides(required(uniqueWhere(api, node)))),
      ),
      onCreate: required(
        input(nested, "ConnectOrCreateFieldInputOnCreate", () =>
          plain({ node: required(onCreateInput(api, node)), edge: newEdge(nested) }),
        ),
      ),
    }),
  );
}

/** The input of a nested delete or disconnect. An implementation uses its interface's, unless it leads to an interface. */
function removalInput(nested: NestedTarget, write: "delete" | "disconnect"): GraphQLInputObjectType {
  const { api, member } = nested;
  const relationship =
    nested.target.kind === "interface" ? nested.relationship : firstDeclaration(api.model, nested.relationship);
  const target = member ?? (relationship.target.kind === "union" ? nested.target : relationship.target);
  return input({ ...nested, relationship }, write === "delete" ? "DeleteFieldInput" : "DisconnectFieldInput", () =>
    plain({ where: connectionWhere(api, relationship, member), [write]: writesInput(api, target, write) }),
  );
}

function writeInput(nested: NestedTarget, write: Write): GraphQLInputType | undefined {
  const { api, relationship, target } = nested;
  if (!offers(nested, write)) return undefined;
  const many = (type: GraphQLInputObjectType): GraphQLInputType => (relationship.list ? listOf(type) : type);
  switch (write) {
    case "create":
      return many(
        input(nested, "CreateFieldInput", () =>
          plain({ edge: newEdge(nested), node: required(createInput(api, target)) }),
        ),
      );
    case "connect":
      return many(connectInput(nested));
    case "connectOrCreate":
      return target.kind === "node" ? many(connectOrCreateInput(nested, target)) : undefined;
    case "update":
      return input(nested, "UpdateConnectionInput", () =>
        plain({
          node: updateInput(api, target),
          where: api.dialect.hasWhereInsideUpdate && connectionWhere(api, relationship, nested.member),
          edge: edgeInput(api, relationship, "UpdateInput", (edge) => edgeUpdateInput(api, edge)),
        }),
      );
    case "delete":
    case "disconnect":
      return many(removalInput(nested, write));
  }
}

function targetInput(nested: NestedTarget, kind: InputKind): GraphQLInputType | undefined {
  if (kind !== "onCreate" && kind !== "onUpdate") return writeInput(nested, kind);
  const writes = (kind === "onCreate" ? ON_CREATE : ON_UPDATE).filter((write) => offers(nested, write));
  if (writes.length === 0) return undefined;
  const { api, relationship, member } = nested;
  const fields = (): InputFields => {
    const inputs: InputFields = plain(Object.fromEntries(writes.map((write) => [write, writeInput(nested, write)])));
    if (inputs.connectOrCreate) Object.assign(inputs.connectOrCreate, olderForm(api, "connectOrCreate"));
    return inputs;
  };
  if (kind === "onCreate") return input(nested, "FieldInput", fields);
  const beside = olderForm(api, "nonNestedUpdateWhere");
  const update = input(nested, "UpdateFieldInput", () => ({
    ...(beside && { where: { type: connectionWhere(api, relationship, member), ...beside } }),
    ...fields(),
  }));
  return relationship.list ? listOf(update) : update;
}

const UNION_SUFFIXES: Record<InputKind, string> = {
  onCreate: "CreateInput",
  onUpdate: "UpdateInput",
  create: "CreateFieldInput",
  connect: "ConnectInput",
  connectOrCreate: "ConnectOrCreateInput",
  disconnect: "DisconnectInput",
  delete: "DeleteInput",
};

export function relationshipInput(api: Api, relationship: Relationship, kind: InputKind): GraphQLInputType | undefined {
  const { target } = relationship;
  if (target.kind !== "union") return targetInput({ api, relationship, target }, kind);
  return api.inputIfAny(api.relationshipBaseName(relationship) + UNION_SUFFIXES[kind], relationship, () => {
    const fields = byType(target.members, (member) => targetInput({ api, relationship, target: member, member }, kind));
    for (const field of Object.values(fields)) field.deprecationReason = relationship.deprecation;
    return fields;
  });
}
