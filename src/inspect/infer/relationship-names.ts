// Names a relationship's field: after the type that it leads to where that says enough, and otherwise after its verb.
import pluralize from "pluralize";
import { camel, wordsOf } from "./spelling.js";

export interface UnnamedField {
  readonly type: string;
  readonly direction: "IN" | "OUT";
  /** The name of the type that it leads to. */
  readonly target: string;
  readonly isList: boolean;
}

/** Types whose name does not say what part they play. */
const VAGUE = /^(Person|User|Entity|Item|Thing|Resource)s?$/;
const PREPOSITION = /^(about|as|at|by|for|from|in|into|of|on|to|with)$/;

/** What the start of a relationship is to its end, for verbs that graphs often have. */
const ROLES = new Map([
  ["acted in", "actor"],
  ["authored", "author"],
  ["bought", "buyer"],
  ["created", "creator"],
  ["directed", "director"],
  ["follows", "follower"],
  ["lives in", "resident"],
  ["manages", "manager"],
  ["owns", "owner"],
  ["produced", "producer"],
  ["reports to", "direct report"],
  ["reviewed", "reviewer"],
  ["sold", "seller"],
  ["works at", "employee"],
  ["works for", "employee"],
  ["wrote", "author"],
]);

function noun(words: readonly string[], { isList }: UnnamedField): string {
  const last = words.at(-1) ?? "";
  return camel(...words.slice(0, -1), isList ? pluralize(last) : last);
}

const afterTarget = (field: UnnamedField): string => noun(wordsOf(field.target), field);

const isPresentTense = (verb: string): boolean => /[^s]s$/.test(verb) && !/^(is|was|has)$/.test(verb);

/** `likes` gives `liked`. */
function participle(verb: string): string {
  if (verb === "knows") return "known";
  return isPresentTense(verb)
    ? pluralize
        .singular(verb)
        .replace(/([^aeiou])y$/, "$1i")
        .replace(/e?$/, "ed")
    : verb;
}

function outgoing(words: readonly string[], field: UnnamedField): string {
  const [verb = "", ...rest] = words;
  if (verb === "has" && rest.length > 0) return noun(rest, field);
  // `directed` needs its object, where `actedIn` and `follows` stand alone.
  return rest.length === 0 && verb.endsWith("ed") ? camel(verb, afterTarget(field)) : camel(...words);
}

function incoming(words: readonly string[], field: UnnamedField): string {
  const [verb = "", ...rest] = words;
  const last = words.at(-1) ?? "";
  const role = ROLES.get(words.join(" "));
  if (role) return noun(role.split(" "), field);
  if (verb === "has" && rest.length > 0) return camel(...rest, "of");
  if (last === "of" && rest.length > 0) return noun(words.slice(verb === "is" ? 1 : 0, -1), field);
  if (last === "by") return camel(...words.slice(0, -1), afterTarget(field));
  if (rest.length === 0 && participle(verb).match(/(ed|wn)$/)) return camel(participle(verb), "by");
  return PREPOSITION.test(last) ? camel(afterTarget(field), ...words) : camel(...words, "of");
}

/** A name for each of the relationship fields of the type `owner`, in their order. `taken` are its other fields. */
export function relationshipNames(owner: string, fields: readonly UnnamedField[], taken: readonly string[]): string[] {
  const wishes = fields.map((field) => {
    const words = wordsOf(field.type);
    const isOut = field.direction === "OUT";
    // HAS_BILLING_ADDRESS names what it leads to better than the type does.
    const namesTarget = isOut && words[0] === "has" && words.length > 1;
    const isOnlyWay = fields.every((other) => other === field || other.target !== field.target);
    const saysEnough =
      isOnlyWay && field.target !== owner && !VAGUE.test(field.target) && !taken.includes(afterTarget(field));
    if (words.length === 0 || words.join() === "has" || (saysEnough && !namesTarget)) return afterTarget(field);
    return isOut ? outgoing(words, field) : incoming(words, field);
  });
  return fields.map((field, index) => {
    const wish = wishes[index] ?? "";
    const isContested = taken.includes(wish) || wishes.filter((other) => other === wish).length > 1;
    if (!isContested) return wish;
    if (wish !== afterTarget(field)) return camel(wish, afterTarget(field));
    return camel(field.direction === "IN" ? "parent" : "related", wish);
  });
}
