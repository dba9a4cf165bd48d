import { fileURLToPath } from "node:url";
import ts from "typescript";

/** The compiler's messages for a source, against the built declarations, by line. */
export function diagnostics(source: string) {
  const path = fileURLToPath(new URL("sample.ts", import.meta.url)).replaceAll("\\", "/");
  const options = {
    strict: true,
    declaration: true,
    types: [],
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === path ? source : readFile(name));
  return ts.getPreEmitDiagnostics(ts.createProgram([path], options, host)).map((found) => ({
    line: found.file?.getLineAndCharacterOfPosition(found.start ?? 0).line,
    text: ts.flattenDiagnosticMessageText(found.messageText, "\n"),
  }));
}
