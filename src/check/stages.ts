import { parse, type GraphQLSchema } from "graphql";
import type { DataCheckProgress } from "../data-check/check-data.js";
import { counted } from "../data-check/finding.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { compositionWarnings, offlinePart, requireUrls } from "../project/composition.js";
import { withDatabase } from "../project/connection.js";
import { diagnosticsOf } from "../project/diagnostics.js";
import { setting } from "../project/environment.js";
import { loadExport } from "../project/modules.js";
import type { Part } from "../project/part.js";
import { runSubgraph } from "../project/running.js";
import { build, offlineOptions, sdlOf, type SubgraphFlags } from "../project/subgraph.js";
import type { Member } from "../project/supergraph.js";
import { apiChanges } from "./api-changes.js";
import { apiSchema } from "./api-schema.js";
import { readBaseline } from "./baseline.js";
import { checkOperations } from "./operations.js";
import { publishedSdl, readTarget } from "./target.js";

export type Stage = "definitions" | "changes" | "operations" | "data";

export interface CheckOptions extends SubgraphFlags {
  readonly against?: string;
  readonly operations?: readonly string[];
  readonly sample?: number;
  readonly onProgress?: (progress: DataCheckProgress) => void;
}

export interface Report {
  readonly problems: (Diagnostic & { readonly stage: Stage })[];
  /** What was looked at, and what was not and why, in words. */
  readonly checked: string[];
  readonly skipped: string[];
}

/** Unlike `compose`, this loads the resolvers, so that one that is missing or misnamed is found. It calls none. */
async function partWithResolvers(member: Member, flags: SubgraphFlags): Promise<Part> {
  if (member.kind === "hand-written") await runSubgraph(member, { warn: () => undefined });
  if (member.kind !== "generated") return offlinePart(member, flags);
  const options = await offlineOptions(member, flags);
  const resolvers = member.resolvers ? await loadExport(member.resolvers, "resolvers") : {};
  const config = { ...options.config, startupValidation: undefined };
  const built = await build({ ...options, resolvers, config }, member.name || undefined);
  return { ...member, ...built, sdl: await sdlOf(built.schema) };
}

/** One run of `check`. A stage that fails is reported, and the stages that do not need it still run. */
class Check {
  readonly report: Report = { problems: [], checked: [], skipped: [] };

  constructor(
    private readonly path: string,
    private readonly options: CheckOptions,
  ) {}

  #add(stage: Stage, diagnostics: readonly Diagnostic[]): void {
    this.report.problems.push(...diagnostics.map((diagnostic) => ({ stage, ...diagnostic })));
  }

  async #attempt<T>(stage: Stage, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.#add(stage, diagnosticsOf(error));
      return undefined;
    }
  }

  /** Gives the subgraphs that build, and their API if there is one. */
  async definitions(): Promise<{ parts: Part[]; api?: GraphQLSchema }> {
    const stage = "definitions";
    const target = await this.#attempt(stage, () => readTarget(this.path, this.options));
    if (!target) return { parts: [] };
    if (target.isProject) await this.#attempt(stage, () => requireUrls(target.members));
    const parts: Part[] = [];
    for (const member of target.members) {
      const part = await this.#attempt(stage, () => partWithResolvers(member, this.options));
      if (part) parts.push(part);
      this.#add(stage, part?.warnings ?? []);
    }
    this.report.checked.push("the type definitions");
    this.#add(stage, compositionWarnings(parts));
    if (parts.length < target.members.length) {
      if (target.isProject) this.report.skipped.push("composition, until every subgraph builds");
      return { parts };
    }
    if (target.isProject) this.report.checked.push("composition");
    return { parts, api: await this.#attempt(stage, () => apiSchema(parse(publishedSdl(target, parts)))) };
  }

  async clients(parts: readonly Part[], api: GraphQLSchema | undefined): Promise<void> {
    const { against, operations } = this.options;
    if (!api) {
      if (against !== undefined || operations) this.report.skipped.push("the API, until it builds");
      return;
    }
    if (against !== undefined)
      await this.#attempt("changes", async () => {
        this.#add("changes", apiChanges(await readBaseline(this.path, against, this.options), api, parts));
        this.report.checked.push(`the changes since ${against}`);
      });
    if (operations)
      await this.#attempt("operations", () => {
        const { count, problems } = checkOperations(operations, api);
        this.#add("operations", problems);
        this.report.checked.push(counted(count, "operation"));
      });
  }

  async data(parts: readonly Part[]): Promise<void> {
    const { sample, onProgress } = this.options;
    const libraries = parts.flatMap(({ library }) => library ?? []);
    if (!setting("NEO4J_URI")) this.report.skipped.push("the data, because NEO4J_URI is not set");
    else if (libraries.length === 0) this.report.skipped.push("the data, because no generated subgraph was built");
    else
      await this.#attempt("data", () =>
        withDatabase(async (driver) => {
          for (const library of libraries) this.#add("data", await library.checkData({ driver, sample, onProgress }));
          this.report.checked.push(sample ? `the first ${counted(sample, "node")} of each label` : "the data");
        }),
      );
  }
}

export async function runCheck(path: string, options: CheckOptions): Promise<Report> {
  const check = new Check(path, options);
  const { parts, api } = await check.definitions();
  await check.clients(parts, api);
  await check.data(parts);
  return check.report;
}
