import { fileURLToPath } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const OPTIONS = {
  strict: true,
  noEmit: true,
  noUnusedLocals: false,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: ["node"],
  paths: { "neo4j-subgraph-kit": [`${ROOT}src/index.ts`] },
};
const parsed = new Map();

/** Checks modules that exist only in memory, under `strict`, and gives each error as `file: message`. */
export function compileErrors(modules) {
  const files = new Map(Object.entries(modules).map(([name, text]) => [ROOT + name, text]));
  const disk = ts.createCompilerHost(OPTIONS);
  const host = {
    ...disk,
    getCurrentDirectory: () => ROOT,
    fileExists: (path) => files.has(path) || disk.fileExists(path),
    getSourceFile(path, options) {
      if (files.has(path)) return ts.createSourceFile(path, files.get(path), options);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, options));
      return parsed.get(path);
    },
  };
  const program = ts.createProgram([...files.keys()], OPTIONS, host);
  return [...files.keys()].flatMap((path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText }) => `${path.slice(ROOT.length)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  });
}
