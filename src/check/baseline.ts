// The earlier API that `--against` names.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Source, parse, type GraphQLSchema } from "graphql";
import { allOf, offlinePart } from "../project/composition.js";
import { messageOf } from "../project/error-message.js";
import type { SubgraphFlags } from "../project/subgraph.js";
import { isFolder, readText, shown } from "../project/text.js";
import { apiSchema } from "./api-schema.js";
import { atRevision } from "./revision.js";
import { publishedSdl, readTarget } from "./target.js";

function fromFile(file: string): GraphQLSchema {
  const text = readText(file);
  const refusal = (what: string): Error =>
    new Error(`${shown(file)} ${what}. Give --against what \`sdl\` or \`compose\` wrote, or a git revision.`);
  if (text.trim() === "") throw refusal("is empty");
  if (/^\s*\{\s*"/.test(text)) throw refusal("is JSON, and not SDL");
  const document = parse(new Source(text, shown(file)));
  let schema: GraphQLSchema;
  try {
    schema = apiSchema(document);
  } catch (error) {
    throw refusal(`is no whole schema: ${messageOf(error).replace(/\.$/, "")}`);
  }
  // Type definitions lack all that is generated from them, so no change to that would be seen.
  if (!schema.getQueryType() || /^[^#"\n]*@(relationship|cypher|node)\b/m.test(text))
    throw refusal("is no published schema");
  return schema;
}

function fromRevision(path: string, revision: string, flags: SubgraphFlags): Promise<GraphQLSchema> {
  return atRevision(path, revision, async (copy, root) => {
    try {
      const target = readTarget(copy, flags);
      const parts = await allOf(target.members.map((member) => offlinePart(member, flags)));
      return apiSchema(parse(publishedSdl(target, parts)));
    } catch (error) {
      const reason = messageOf(error).replaceAll(root, `${revision}:`);
      throw new Error(`The API at ${revision} cannot be built, so it is not compared.\n${reason}`, { cause: error });
    }
  });
}

/** `against` is an SDL file if there is one of that name, and else a git revision of what is at `path`. */
export async function readBaseline(path: string, against: string, flags: SubgraphFlags): Promise<GraphQLSchema> {
  const file = resolve(against);
  const isFile = existsSync(file) ? !isFolder(file) : /\.(graphqls?|gql|sdl)$/i.test(against);
  return isFile ? fromFile(file) : fromRevision(path, against, flags);
}
