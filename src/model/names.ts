import camelCase from "camelcase";
import pluralize from "pluralize";

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

export function pascalCase(name: string): string {
  return camelCase(name.replace(/\W+/g, "-"), { pascalCase: true });
}

function keepingUnderscores(original: string, changed: string): string {
  return (/^_+/.exec(original)?.[0] ?? "") + changed;
}

export function singularOf(typeName: string): string {
  return keepingUnderscores(typeName, camelCase(typeName));
}

export function pluralOf(typeName: string, given?: string): string {
  return given ? singularOf(given) : keepingUnderscores(typeName, pluralize(camelCase(typeName)));
}
