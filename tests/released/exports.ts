import ts from "typescript";
import { Surface } from "./surface.js";

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.Node16,
  types: ["node"],
};

/** Exported types that users receive. They may gain a required member, unlike those that users write. */
const RECEIVED = ["DeleteInfo", "SubscriptionsEvent"];

const isInternal = (node) => node && ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal");
const isHidden = (node) =>
  isInternal(node) ||
  (node.name && ts.isPrivateIdentifier(node.name)) ||
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;

/**
 * The exports of an entry file, with their members, parameters `(1)` and results `()`. Types that are not exported
 * are written out, so that they can be renamed. `values` is the loaded module. With `names`, only those count as
 * exports, so that a type that has been exported since is still written out.
 */
export function printExports(entry, values, names = undefined) {
  const program = ts.createProgram([entry], OPTIONS);
  const checker = program.getTypeChecker();
  const surface = new Surface();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map((alias) => [alias.name, alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias])
    .filter(([name]) => names?.includes(name) ?? true)
    .sort(([a], [b]) => a.localeCompare(b, "en"));
  const isForeign = (symbol) =>
    symbol?.declarations?.some((node) => {
      const file = node.getSourceFile();
      return program.isSourceFileFromExternalLibrary(file) || program.isSourceFileDefaultLibrary(file);
    });

  /** `supplied` says that the value comes from the user. `within` holds the types above, to end a recursive one. */
  function addType(path, type, { supplied, within }) {
    const next = { supplied, within: [...within, type] };
    const leaf = (text) => surface.add(path, { alternatives: [text] });
    if (type.flags & ts.TypeFlags.Undefined) return;
    if (within.includes(type)) return leaf("recursive");
    if (type.isUnionOrIntersection()) return type.types.forEach((part) => addType(path, part, next));
    if (type.flags & ts.TypeFlags.Instantiable) return leaf("generic");
    if (!(type.flags & ts.TypeFlags.Object)) return leaf(checker.typeToString(type));
    if (checker.isArrayType(type)) return addType(`${path}[]`, checker.getTypeArguments(type)[0], next);
    if (type.symbol?.name === "Promise") return addType(`${path}.then`, checker.getTypeArguments(type)[0], next);
    const isNamed = type.symbol && !type.symbol.name.startsWith("__");
    if (isNamed && type.symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
      if (isForeign(type.symbol)) return leaf(type.symbol.name);
      if (within.length > 0 && exported.some(([, symbol]) => symbol === type.symbol)) return leaf(type.symbol.name);
    }
    addMembers(path, type, next);
  }

  function addMembers(path, type, { supplied, within }) {
    surface.add(path);
    for (const member of checker.getPropertiesOfType(type)) {
      if (member.name === "prototype" || member.declarations?.every(isHidden)) continue;
      const memberPath = `${path}.${member.name}`;
      surface.add(memberPath, { required: supplied && !(member.flags & ts.SymbolFlags.Optional) });
      // What another package's option holds is that package's to keep.
      if (!isForeign(member)) addType(memberPath, checker.getTypeOfSymbol(member), { supplied, within });
    }
    for (const index of checker.getIndexInfosOfType(type)) addType(`${path}.*`, index.type, { supplied, within });
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      if (isInternal(signature.declaration)) continue;
      signature.parameters.forEach((parameter, index) => {
        const parameterPath = `${path}(${index + 1})`;
        surface.add(parameterPath, { required: !supplied && !checker.isOptionalParameter(parameter.valueDeclaration) });
        addType(parameterPath, checker.getTypeOfSymbol(parameter), { supplied: !supplied, within });
      });
    }
    for (const signature of type.getCallSignatures())
      addType(`${path}()`, signature.getReturnType(), { supplied, within });
  }

  for (const [name, symbol] of exported) {
    if (name in values) {
      surface.add(name, { alternatives: [typeof values[name]] });
      addMembers(name, checker.getTypeOfSymbol(symbol), { supplied: false, within: [checker.getTypeOfSymbol(symbol)] });
    }
    if (symbol.flags & ts.SymbolFlags.Type) {
      const supplied = !(symbol.flags & ts.SymbolFlags.Class) && !RECEIVED.includes(name);
      addType(name, checker.getDeclaredTypeOfSymbol(symbol), { supplied, within: [] });
    }
  }
  return String(surface);
}
