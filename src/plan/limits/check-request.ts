import {
  Kind,
  parse,
  valueFromASTUntyped,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from "graphql";
import { limitExceeded } from "../../limits/check-limit.js";
import type { Settings } from "../../model/settings.js";
import { fragmentsOf } from "./fragments.js";
import { checkIntrospection } from "./introspection-size.js";
import { checkOperation } from "./operation-meter.js";
import { checkValidationCost } from "./validation-cost.js";

/** How many operations of one document are measured, each against the whole of the limits. */
const MAX_OPERATIONS = 20;

type Variables = Readonly<Record<string, unknown>>;

/** A request as a client has sent it: not validated, and with its variables not coerced. */
export interface UncheckedRequest {
  readonly document: DocumentNode | string;
  readonly variables?: Variables | null;
  readonly operationName?: string | null;
}

/** The variables that the operation declares, with their defaults. */
function variablesOf({ variableDefinitions = [] }: OperationDefinitionNode, given: Variables): Variables {
  const variables = Object.create(null) as Record<string, unknown>;
  for (const { variable, defaultValue } of variableDefinitions) {
    const name = variable.name.value;
    variables[name] = Object.hasOwn(given, name) ? given[name] : defaultValue && valueFromASTUntyped(defaultValue);
  }
  return variables;
}

function measure(limits: Settings["limits"], schema: GraphQLSchema, request: UncheckedRequest): void {
  const parsed = typeof request.document === "string" ? parse(request.document) : request.document;
  const fragments = fragmentsOf(parsed);
  checkValidationCost(limits, parsed, fragments);
  const { operationName } = request;
  const operations = parsed.definitions
    .filter((definition) => definition.kind === Kind.OPERATION_DEFINITION)
    .filter(({ name }) => !operationName || name?.value === operationName);
  if (operations.length > MAX_OPERATIONS)
    throw limitExceeded(
      "fields",
      `The request has more than ${MAX_OPERATIONS} operations, and does not single one out.`,
    );
  for (const operation of operations) {
    const document = { schema, fragments, variables: variablesOf(operation, request.variables ?? {}) };
    checkOperation({ limits }, document, operation);
    checkIntrospection(limits, document, operation);
  }
}

/** Measures a request before graphql-js validates or runs it, and throws `LIMIT_EXCEEDED` if it is too large. */
export function checkRequest(limits: Settings["limits"], schema: GraphQLSchema, request: UncheckedRequest): void {
  try {
    measure(limits, schema, request);
  } catch (error) {
    // The parser recurses, and so does reading a literal.
    if (error instanceof RangeError) throw limitExceeded("inputDepth", "The request is nested too deeply to be read.");
    throw error;
  }
}
