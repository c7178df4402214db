import { composeServices } from "@apollo/composition";
import { Source, parse } from "graphql";
import type { Diagnostic } from "../model/diagnostic.js";
import { explainFailures } from "./diagnosis/composition-errors.js";
import { droppedInputFields } from "./diagnosis/dropped-inputs.js";
import { foreignWrites } from "./diagnosis/foreign-writes.js";
import { DiagnosticsError } from "./diagnostics.js";
import type { Part } from "./part.js";
import { build, offlineOptions, sdlOf, type SchemaFlags } from "./subgraph.js";
import type { Member, RemoteSubgraph } from "./supergraph.js";

async function askForSdl(name: string, { url, headers }: NonNullable<RemoteSubgraph["introspect"]>): Promise<string> {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify({ query: "{ _service { sdl } }" }),
      signal: AbortSignal.timeout(10_000),
    });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const { data } = (await response.json()) as { data?: { _service?: { sdl?: string } } };
    if (!data?._service?.sdl) throw new Error("it has no _service field");
    return data._service.sdl;
  } catch (error) {
    const reason = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw new Error(`The subgraph "${name}" at ${url} did not give its schema (${reason.message || reason.code}).`);
  }
}

/** Each member with its SDL, got without running any resolver. */
export async function offlinePart(member: Member, flags: SchemaFlags): Promise<Part> {
  if (member.kind === "generated") {
    const built = await build(await offlineOptions(member, flags), member.name);
    return { ...member, ...built, sdl: await sdlOf(built.schema) };
  }
  if (member.kind === "remote" && member.introspect) {
    const sdl = await askForSdl(member.name, member.introspect);
    return { ...member, sources: [new Source(sdl, member.introspect.url)], sdl };
  }
  // So that a syntax error has the file's name.
  for (const source of member.sources) parse(source);
  return { ...member, sdl: member.sources.map(({ body }) => body).join("\n") };
}

/** Like `Promise.all`, but the mistakes of all subgraphs are told together. */
export async function allOf<T>(work: readonly Promise<T>[]): Promise<T[]> {
  const results = await Promise.allSettled(work);
  const errors = results.flatMap((result) => (result.status === "rejected" ? [result.reason as unknown] : []));
  if (errors.length > 0) throw new AggregateError(errors);
  return Promise.all(work);
}

export function requireUrls(members: readonly Member[]): void {
  const lost = members.find(({ url }) => !url || !URL.canParse(url));
  if (lost) throw new Error(`The subgraph "${lost.name}" needs a URL as its routing_url in supergraph.yaml.`);
}

/** The supergraph's SDL. */
export function compose(parts: readonly Part[]): string {
  const services = parts.map(({ name, url, sdl }) => ({ name, url, typeDefs: parse(new Source(sdl, name)) }));
  const result = composeServices(services);
  if (result.errors) throw new DiagnosticsError("The subgraphs do not compose.", explainFailures(result.errors, parts));
  return result.supergraphSdl;
}

/** The harm that these subgraphs do to one another even if they compose. */
export function compositionWarnings(parts: readonly Part[]): Diagnostic[] {
  return [...droppedInputFields(parts), ...foreignWrites(parts)];
}
