// Names as a person would spell them in GraphQL.
import camelCase from "camelcase";
import { upperFirst } from "../../model/names.js";
import { withoutAccents } from "../names.js";

/** The words of a name in lower case, whether it is written `ACTED_IN`, `actedIn` or `acted in`. */
export function wordsOf(name: string): string[] {
  const spaced = withoutAccents(name)
    .replaceAll("ß", "ss")
    .replace(/([a-z\d])([A-Z])/g, "$1 $2");
  return spaced.toLowerCase().match(/[a-z\d]+/g) ?? [];
}

export const camel = (...words: readonly string[]): string => camelCase(words.join("-"));

/** A property that is spelt as a field already, such as `orderID`, keeps its name. */
export function fieldName(key: string): string {
  return /^[a-z][A-Za-z\d]*$/.test(key) ? key : camel(...wordsOf(key));
}

export function typeName(label: string): string {
  return /^[A-Z][A-Za-z\d]*$/.test(label) && /[a-z]/.test(label)
    ? label
    : upperFirst(camel(...wordsOf(label))) || "Unnamed";
}
