// What the skeleton is told of the generated types and arguments: no more than Federation's checks can ask about.
import {
  Kind,
  getNamedType,
  isObjectType,
  parse,
  print,
  printType,
  specifiedScalarTypes,
  visit,
  type DefinitionNode,
  type InputValueDefinitionNode,
} from "graphql";
import type { Api } from "../augment/api.js";
import { listArguments } from "../augment/outputs/relationship-fields.js";
import { rootFields } from "../augment/queries/roots.js";
import { outputType } from "../augment/user-types.js";
import { nameNode } from "../model/definitions.js";
import { argumentNode } from "../model/directives.js";
import type { Field } from "../model/model.js";
import { allFields } from "../model/navigate.js";
import { isPointType } from "../scalars/built-in.js";
import { definitionNode, typeNode } from "./definition-nodes.js";

/** Gives a field's arguments. The generated ones are among them where a `@listSize` or a `@requires` may name one. */
export function argumentsFor(api: Api): (field: Field) => readonly InputValueDefinitionNode[] | undefined {
  const { federation } = api.model;
  const requiresArguments = allFields(api.model).some(({ requires }) => requires && print(requires).includes("("));
  return (field) => {
    const written = field.definition.arguments;
    if (!(requiresArguments || federation.has(field.definition, "listSize"))) return written;
    const generated = Object.entries(listArguments(api, field)).map(([name, { type }]): InputValueDefinitionNode => ({
      kind: Kind.INPUT_VALUE_DEFINITION,
      name: nameNode(name),
      type: typeNode(type),
    }));
    return [
      ...(written ?? []).filter(({ name }) => !generated.some((arg) => arg.name.value === name.value)),
      ...generated,
    ];
  };
}

/** The generated types whose fields a `@listSize` names as its `sizedFields`. */
export function sizedTypes(api: Api): DefinitionNode[] {
  const { federation, definitions } = api.model;
  const sized = allFields(api.model).filter(
    ({ definition, typeName, leaf }) =>
      !leaf &&
      !definitions.types.has(typeName) &&
      argumentNode(federation.find(definition, "listSize")[0], "sizedFields"),
  );
  // A generated type is found from the root fields.
  if (sized.length > 0) for (const operation of ["query", "mutation"] as const) rootFields(api, operation);
  const types = new Set(sized.map(({ definition }) => getNamedType(outputType(api, definition.type))));
  return [...types].filter(isObjectType).map((type) => definitionNode(type, []));
}

/** Any other generated type that is named becomes a scalar, which may stand in an input and an output alike. */
export function stubs(api: Api, definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const known = new Set([
    ...definitions.flatMap((node) => ("name" in node && node.name ? node.name.value : [])),
    ...specifiedScalarTypes.map(({ name }) => name),
  ]);
  const named = new Set<string>();
  visit({ kind: Kind.DOCUMENT, definitions }, { NamedType: ({ name }) => void named.add(name.value) });
  return [...named]
    .filter((name) => !known.has(name))
    .flatMap((name) =>
      isPointType(name)
        ? parse(printType(api.points[name].output)).definitions
        : { kind: Kind.SCALAR_TYPE_DEFINITION, name: nameNode(name) },
    );
}
