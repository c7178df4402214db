import { join, resolve } from "node:path";
import {
  allOf,
  compose as composeParts,
  compositionWarnings,
  offlinePart,
  requireUrls,
} from "../../project/composition.js";
import { printDiagnostic } from "../../project/diagnostics.js";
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
  for (const { warnings = [] } of parts) warnings.forEach(printDiagnostic);
  const supergraph = composeParts(parts);
  compositionWarnings(parts).forEach(printDiagnostic);
  for (const { file, sdl } of parts) if (file) emit(file, sdl);
  emit(flags.out ? resolve(flags.out) : join(folder, "supergraph.graphql"), supergraph);
}
