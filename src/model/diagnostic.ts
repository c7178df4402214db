import { getLocation, type ASTNode, type GraphQLError } from "graphql";

/** A place in one of the user's files. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A mistake or a warning as plain data, for a terminal, a page or a pipeline. It has a position where one is known. */
export interface Diagnostic extends Partial<Position> {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** What to do about it. */
  readonly fix?: string;
  /** The other places that have a part in it. */
  readonly related?: readonly Position[];
}

/** Type definitions that were given as a string have graphql-js's default name. */
const fileName = (sourceName: string): string => (sourceName === "GraphQL request" ? "typeDefs" : sourceName);

/** Where a node is written. A definition stands at its name, and not at the description before it. */
export function positionOf(node: ASTNode | undefined): Position | undefined {
  const loc = (node && "name" in node && node.name?.loc) || node?.loc;
  return loc && { file: fileName(loc.source.name), ...getLocation(loc.source, loc.start) };
}

export function warning(message: string, node?: ASTNode, fix?: string): Diagnostic {
  return { severity: "warning", message, ...positionOf(node), ...(fix && { fix }) };
}

export function toDiagnostic({ message, source, locations, extensions: { hint } }: GraphQLError): Diagnostic {
  const position = locations?.[0] && { file: source ? fileName(source.name) : "typeDefs", ...locations[0] };
  return { severity: "error", message, ...position, ...(typeof hint === "string" && { fix: hint }) };
}

/** `file:line:column`, or as much of it as is known. */
export function formatPosition({ file, line, column }: Partial<Position>): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}
