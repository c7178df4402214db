import { buildASTSchema, findBreakingChanges, isTypeExtensionNode, parse, print } from "graphql";

/** Directives that take something from clients or from the router when they are added. */
const RESTRICTING = /^@(federation__)?(inaccessible|external|requires|authenticated|requiresScopes|policy|oneOf)\b/;

/** Builds SDL in which, as Federation allows, an extension may have no base. */
function build({ definitions, ...document }) {
  const defined = new Set(definitions.filter((node) => !isTypeExtensionNode(node)).map(({ name }) => name?.value));
  const withBases = definitions.map((node) => {
    if (!isTypeExtensionNode(node) || defined.has(node.name.value)) return node;
    defined.add(node.name.value);
    return { ...node, kind: node.kind.replace("Extension", "Definition") };
  });
  return buildASTSchema({ ...document, definitions: withBases }, { assumeValid: true });
}

/** A `@link` is taken apart, so that it may import more. */
function printDirective(directive) {
  const imports = directive.name.value === "link" && directive.arguments.find(({ name }) => name.value === "import");
  if (!imports) return [print(directive)];
  const link = print({ ...directive, arguments: directive.arguments.filter((argument) => argument !== imports) });
  return [link, ...imports.value.values.map((value) => `the import ${print(value)}`)];
}

/** What `findBreakingChanges` does not read: the default value and the directives at each place. */
function annotationsOf({ definitions }) {
  const places = new Map();
  const add = (place, node) => {
    const directives = (node.directives ?? []).flatMap(printDirective);
    const defaults = node.defaultValue ? [`the default ${print(node.defaultValue)}`] : [];
    places.set(place, [...(places.get(place) ?? []), ...directives, ...defaults]);
    for (const part of node.fields ?? node.values ?? node.arguments ?? []) add(`${place}.${part.name.value}`, part);
  };
  for (const node of definitions) add(node.name?.value ?? "schema", node);
  return places;
}

/** What breaks the clients, or the supergraph, of one SDL in another. */
export function schemaBreaks(releasedSdl, currentSdl) {
  const [released, current] = [parse(releasedSdl), parse(currentSdl)];
  const breaks = findBreakingChanges(build(released), build(current)).map(({ description }) => description);
  const annotations = annotationsOf(current);
  for (const [place, before] of annotationsOf(released)) {
    const after = annotations.get(place) ?? before;
    for (const each of before) if (!after.includes(each)) breaks.push(`${place} lost ${each}.`);
    for (const each of after)
      if (RESTRICTING.test(each) && !before.includes(each)) breaks.push(`${place} gained ${each}.`);
  }
  return breaks;
}
