import { GraphQLBoolean, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { NestedWrite } from "../model/meaning.js";
import type { NestedOperation, NodeType, Relationship } from "../model/model.js";
import { firstDeclaration } from "../model/navigate.js";
import type { Api, InputFields } from "./api.js";
import {
  createInput,
  onCreateInput,
  uniqueProperties,
  uniqueWhere,
  updateInput,
  writesInput,
  type Writable,
} from "./node-inputs.js";
import { byType, edgeInput, listOf, plain, required, sides } from "./parts.js";
import { edgeCreateInput, edgeUpdateInput, requiredIfItsFieldsAre } from "./property-inputs.js";
import { connectionWhere, whereInput } from "./where.js";

/** One kind of write, or all that a create or an update may do along a relationship. */
export type InputKind = NestedWrite | "onCreate" | "onUpdate";
type Write = NestedWrite | "update";

/** A relationship towards one writable type: its target, or one member of the union that is its target. */
interface Leg {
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

function legsOf(api: Api, relationship: Relationship): Leg[] {
  const { target } = relationship;
  return target.kind === "union"
    ? target.members.map((member) => ({ api, relationship, target: member, member }))
    : [{ api, relationship, target }];
}

function offers({ api, relationship, target }: Leg, write: Write): boolean {
  if (!api.options.internal && (relationship.guarded || relationship.uses.size === 0)) return false;
  if (!relationship.nestedOperations.has(OPERATIONS[write])) return false;
  return write !== "connectOrCreate" || (target.kind === "node" && uniqueProperties(api, target).length > 0);
}

export function offersWrite(api: Api, relationship: Relationship, write: NestedWrite): boolean {
  return legsOf(api, relationship).some((leg) => offers(leg, write));
}

function input({ api, relationship, member }: Leg, suffix: string, fields: () => InputFields): GraphQLInputObjectType {
  return api.input(`${api.relationshipStem(relationship)}${member?.name ?? ""}${suffix}`, relationship, fields);
}

function newEdge({ api, relationship }: Leg): GraphQLInputType | undefined {
  return requiredIfItsFieldsAre(edgeInput(api, relationship, "CreateInput", (edge) => edgeCreateInput(api, edge)));
}

function connectInput(leg: Leg): GraphQLInputObjectType {
  const { api, relationship, target } = leg;
  return input(leg, "ConnectFieldInput", () => {
    const where = api.input(`${api.stem(target)}ConnectWhere`, target, () => sides(required(whereInput(api, target))));
    const further = writesInput(api, target, "connect");
    const fields: InputFields = plain({
      edge: newEdge(leg),
      where,
      connect: further && (relationship.list && target.kind === "node" ? listOf(further) : further),
    });
    const description =
      "Whether a relationship that is there already is used again. If not, connecting it twice is refused.";
    if (relationship.target.kind === "node" && api.dialect.connectReusesRelationship)
      fields.overwrite = { type: required(GraphQLBoolean), defaultValue: true, description };
    return fields;
  });
}

function connectOrCreateInput(leg: Leg, node: NodeType): GraphQLInputObjectType {
  const { api } = leg;
  return input(leg, "ConnectOrCreateFieldInput", () =>
    plain({
      where: required(
        api.input(`${api.stem(node)}ConnectOrCreateWhere`, node, () => sides(required(uniqueWhere(api, node)))),
      ),
      onCreate: required(
        input(leg, "ConnectOrCreateFieldInputOnCreate", () =>
          plain({ node: required(onCreateInput(api, node)), edge: newEdge(leg) }),
        ),
      ),
    }),
  );
}

/** The input of a nested delete or disconnect. An implementation uses its interface's, unless it leads to an interface. */
function removalInput(leg: Leg, write: "delete" | "disconnect"): GraphQLInputObjectType {
  const { api, member } = leg;
  const relationship =
    leg.target.kind === "interface" ? leg.relationship : firstDeclaration(api.model, leg.relationship);
  const target = member ?? (relationship.target.kind === "union" ? leg.target : relationship.target);
  return input({ ...leg, relationship }, write === "delete" ? "DeleteFieldInput" : "DisconnectFieldInput", () =>
    plain({ where: connectionWhere(api, relationship, member), [write]: writesInput(api, target, write) }),
  );
}

function writeInput(leg: Leg, write: Write): GraphQLInputType | undefined {
  const { api, relationship, target } = leg;
  if (!offers(leg, write)) return undefined;
  const many = (type: GraphQLInputObjectType): GraphQLInputType => (relationship.list ? listOf(type) : type);
  switch (write) {
    case "create":
      return many(
        input(leg, "CreateFieldInput", () => plain({ edge: newEdge(leg), node: required(createInput(api, target)) })),
      );
    case "connect":
      return many(connectInput(leg));
    case "connectOrCreate":
      return target.kind === "node" ? many(connectOrCreateInput(leg, target)) : undefined;
    case "update":
      return input(leg, "UpdateConnectionInput", () =>
        plain({
          node: updateInput(api, target),
          where: api.dialect.nestedUpdateWhere === "inside" && connectionWhere(api, relationship, leg.member),
          edge: edgeInput(api, relationship, "UpdateInput", (edge) => edgeUpdateInput(api, edge)),
        }),
      );
    case "delete":
    case "disconnect":
      return many(removalInput(leg, write));
  }
}

function legInput(leg: Leg, kind: InputKind): GraphQLInputType | undefined {
  if (kind !== "onCreate" && kind !== "onUpdate") return writeInput(leg, kind);
  const writes = (kind === "onCreate" ? ON_CREATE : ON_UPDATE).filter((write) => offers(leg, write));
  if (writes.length === 0) return undefined;
  const fields = (): InputFields => plain(Object.fromEntries(writes.map((write) => [write, writeInput(leg, write)])));
  if (kind === "onCreate") return input(leg, "FieldInput", fields);
  const update = input(leg, "UpdateFieldInput", () => ({
    ...plain({
      where: leg.api.dialect.nestedUpdateWhere === "beside" && connectionWhere(leg.api, leg.relationship, leg.member),
    }),
    ...fields(),
  }));
  return leg.relationship.list ? listOf(update) : update;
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
  if (target.kind !== "union") return legInput({ api, relationship, target }, kind);
  return api.inputIfAny(api.relationshipStem(relationship) + UNION_SUFFIXES[kind], relationship, () => {
    const fields = byType(target.members, (member) => legInput({ api, relationship, target: member, member }, kind));
    for (const field of Object.values(fields)) field.deprecationReason = relationship.deprecation;
    return fields;
  });
}
