import { join, resolve } from "node:path";
import { allOf, compose as composeParts, offlinePart, requireUrls } from "../../project/composition.js";
import { EMITTED, type SchemaFlags } from "../../project/subgraph.js";
import { readDeployable } from "../../project/supergraph.js";
import { writeOwn } from "../../project/text.js";

function emit(file: string, sdl: string): void {
  writeOwn(
    file,
    `${EMITTED}\n\n${sdl.trimEnd()}\n`,
    (earlier) => earlier.startsWith(EMITTED),
    "was not written by compose",
  );
}

export async function compose(path: string, flags: SchemaFlags & { out?: string }): Promise<void> {
  const { folder, members } = readDeployable(path);
  requireUrls(members);
  const parts = await allOf(members.map((member) => offlinePart(member, flags)));
  const supergraph = composeParts(parts);
  for (const { file, sdl } of parts) if (file) emit(file, sdl);
  emit(flags.out ? resolve(flags.out) : join(folder, "supergraph.graphql"), supergraph);
}
