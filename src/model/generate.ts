// `@generate`: the settings that stand in the type definitions, where every command and server sees them.
import type { ConstDirectiveNode, GraphQLError } from "graphql";
import { API_VERSIONS, type ApiVersion } from "./dialect.js";
import { readAll } from "./directives.js";
import { problem } from "./problems.js";

export interface GenerateArguments {
  readonly api?: ApiVersion;
  readonly subgraph?: string;
  readonly subscriptions?: boolean;
  readonly surface?: "FULL" | "DECLARED";
  readonly prefix?: string;
}

type Name = keyof GenerateArguments;

/** What the uses of `@generate` say together. */
export interface Generate extends GenerateArguments {
  /** The use that gives each argument. */
  readonly sources: Partial<Record<Name, ConstDirectiveNode>>;
}

/** Says what an argument must be, if the value is not that. */
const DEMANDS: Record<Name, (value: unknown) => string | false> = {
  api: (value) => !API_VERSIONS.includes(value as ApiVersion) && `one of ${API_VERSIONS.join(", ")}`,
  subgraph: (value) => String(value).trim() === "" && "a name",
  subscriptions: () => false,
  surface: () => false,
  prefix: (value) => !/^[A-Za-z]\w*$/.test(String(value)) && "a letter, followed by letters, digits or underscores",
};

/** Each file may have its own `@generate`, as long as no two disagree. */
export function readGenerate(directives: readonly ConstDirectiveNode[], problems: GraphQLError[]): Generate {
  const values: Partial<Record<Name, unknown>> = {};
  const sources: Generate["sources"] = {};
  for (const use of readAll({ directives }, "generate")) {
    for (const name of Object.keys(DEMANDS) as Name[]) {
      const [value, earlier] = [use[name], values[name]];
      if (value == null || value === earlier) continue;
      const demand = DEMANDS[name](value);
      if (demand) problems.push(problem(`The ${name} of @generate must be ${demand}.`, use.directive));
      else if (earlier !== undefined) {
        const both = [earlier, value].map((each) => JSON.stringify(each)).join(" and as ");
        problems.push(problem(`The ${name} of @generate is given twice, as ${both}.`, use.directive));
      } else [values[name], sources[name]] = [value, use.directive];
    }
  }
  return { ...(values as GenerateArguments), sources };
}

/** The mistake of giving a setting one value in `@generate` and another elsewhere. */
export function disagreement<Setting extends "api" | "subgraph">(
  generate: Generate,
  name: Setting,
  given: Generate[Setting],
): GraphQLError[] {
  const declared = generate[name];
  if (declared === undefined || given === undefined || declared === given) return [];
  return [
    problem(
      `@generate says ${name}: ${JSON.stringify(declared)}, but the ${name === "api" ? "api" : "name"} ${JSON.stringify(given)} is given too.`,
      generate.sources[name],
      "Make them agree, or leave one out.",
    ),
  ];
}

/** Whether only what the type definitions ask for is generated. */
export function isDeclared({ generate }: { readonly generate: Generate }): boolean {
  return generate.surface === "DECLARED";
}
