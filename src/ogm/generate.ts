import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isNonNullType,
  isObjectType,
  isScalarType,
  isUnionType,
  type GraphQLEnumType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from "graphql";
import type { NodeType } from "../model/model.js";
import { pascalCase } from "../model/names.js";
import { SCALARS } from "../scalars/built-in.js";
import {
  HEADER,
  block,
  comment,
  inputMembers,
  primitive,
  record,
  union,
  wrapped,
  type Member,
  type Naming,
} from "../typegen/typescript.js";
import type { OGM } from "./ogm.js";
import { resultType, type Method, type Operations } from "./operations.js";

/** The options of `generate`. It needs `outFile` or `noWrite`. */
export interface GenerateOptions {
  ogm: Pick<OGM, "schema">;
  outFile?: string;
  /** Gives the module's text in place of writing it. */
  noWrite?: boolean;
}

const naming: Naming = (type) =>
  isScalarType(type) ? (primitive(type) ?? (SCALARS.has(type.name) ? "string" : "any")) : type.name;

/** Both `Kind.DarkRed` and `"DARK_RED"` are of the type. */
function enumDeclaration(type: GraphQLEnumType): string {
  const members = new Map<string, string>();
  for (const { name } of type.getValues()) {
    const key = pascalCase(name);
    members.set(/^[A-Z]/.test(key) && !members.has(key) ? key : name, name);
  }
  const values = type.getValues().map(({ name }) => `"${name}"`);
  const constants = block([...members].map(([key, name]) => `${key}: "${name}",`));
  return `export type ${type.name} = ${union(values)};\nexport const ${type.name} = ${constants} as const;`;
}

function declaration(type: GraphQLNamedType): string[] {
  if (isScalarType(type) || isIntrospectionType(type)) return [];
  if (isEnumType(type)) return [comment(type) + enumDeclaration(type)];
  const as = (body: string): string[] => [`${comment(type)}export type ${type.name} = ${body};`];
  if (isUnionType(type)) return as(union(type.getTypes().map(naming)));
  if (isInputObjectType(type)) return as(record(inputMembers(Object.values(type.getFields()), naming, "sent")));
  const fields = Object.values(type.getFields()).map((field): Member => ({
    ...field,
    type: wrapped(field.type, naming),
    optional: !isNonNullType(field.type),
  }));
  return as(
    record(isObjectType(type) ? [{ name: "__typename", type: `"${type.name}"`, optional: true }, ...fields] : fields),
  );
}

function aggregateInput(type: GraphQLNamedType | undefined): string {
  return record(
    Object.values(isObjectType(type) ? type.getFields() : {}).map(({ name, type }) => {
      const inner = getNamedType(type);
      return { name, optional: true, type: isObjectType(inner) ? `boolean | ${aggregateInput(inner)}` : "boolean" };
    }),
  );
}

/** A type of the user's keeps its name, as `CarModel` does beside `Car`. */
function unused(schema: GraphQLSchema, name: string): string {
  return schema.getType(name) ? unused(schema, `${name}_`) : name;
}

function modelDeclarations(operations: Operations, type: NodeType): string[] {
  const { schema } = operations;
  const wanted = unused(schema, `${type.name}AggregateSelectionInput`);
  const selectionSet = {
    name: "selectionSet",
    type: "string | graphql.DocumentNode | graphql.SelectionSetNode",
    optional: true,
  };
  const common = ["context", "rootValue", "args"].map((name) => ({ name, type: "unknown", optional: true }));
  const method = (name: Method, own: Member[], result?: string): string => {
    const target = operations.target(type, name);
    const members = [...inputMembers(target.field.args, naming, "sent"), ...own, ...common];
    const returned = result ?? (target.within ? String(resultType(target)) : wrapped(target.field.type, naming));
    return `${name}(args${members.every(({ optional }) => optional) ? "?" : ""}: ${record(members)}): globalThis.Promise<${returned}>;`;
  };
  const methods = [
    `selectionSet: ${selectionSet.type} | undefined;`,
    ...(["find", "create", "update"] as const).map((name) => method(name, [selectionSet])),
    method("delete", [], "{ nodesDeleted: number; relationshipsDeleted: number }"),
    method("aggregate", [{ name: "aggregate", type: wanted }]),
  ];
  return [
    `export interface ${wanted} ${aggregateInput(resultType(operations.target(type, "aggregate")))}`,
    `export interface ${unused(schema, `${type.name}Model`)} ${block(methods)}`,
  ];
}

function printModelTypes(operations: Operations): string {
  const { schema, types } = operations;
  const models = types.map(({ name }) => ({ name, type: unused(schema, `${name}Model`) }));
  const parts = [
    `${HEADER}\nimport type * as graphql from "graphql";`,
    ...["Maybe", "InputMaybe"].map((name) => `export type ${unused(schema, name)}<T> = T | null;`),
    ...Object.values(schema.getTypeMap()).flatMap(declaration),
    ...types.flatMap((type) => modelDeclarations(operations, type)),
    `export interface ${unused(schema, "ModelMap")} ${record(models)}`,
  ];
  return `${parts.join("\n\n")}\n`;
}

/** Writes a TypeScript module with each type of the OGM's schema, and the `ModelMap` for `new OGM<ModelMap>(…)`. */
export async function generate({ ogm, outFile, noWrite }: GenerateOptions): Promise<string | undefined> {
  const text = printModelTypes((ogm as OGM).operations);
  if (noWrite) return text;
  if (!outFile) throw new Error("outFile or noWrite required");
  await mkdir(dirname(outFile), { recursive: true });
  await writeFile(outFile, text);
  return undefined;
}
