// Writes dist/types: the declarations of the package's entries and of what they import, and no others.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import ts from 'typescript';

const ENTRIES = ['src/index', 'src/library/index'];
const OUTPUT = 'dist/types';

const config = ts.parseJsonConfigFileContent(ts.readConfigFile('tsconfig.json', ts.sys.readFile).config, ts.sys, '.');
const roots = [...ENTRIES.map((entry) => `${entry}.ts`), ...config.fileNames.filter((name) => name.endsWith('.d.ts'))];
const program = ts.createProgram(roots, { ...config.options, declaration: true, emitDeclarationOnly: true });

function declarationOf(module: string): string {
  const source = program.getSourceFile(`${module}.ts`);
  if (!source) throw new Error(`the API's types import ${module}, which is not a TypeScript file`);
  let text = '';
  const { diagnostics } = program.emit(source, (_, emitted) => (text = emitted));
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  // A user's tsconfig need not list Node's types.
  return module === ENTRIES[0] ? `/// <reference types="node" />\n${text}` : text;
}

rmSync(OUTPUT, { recursive: true, force: true });
const modules = new Set(ENTRIES);
for (const module of modules) {
  const text = declarationOf(module);
  mkdirSync(dirname(`${OUTPUT}/${module}`), { recursive: true });
  writeFileSync(`${OUTPUT}/${module}.d.ts`, text);
  for (const { fileName } of ts.preProcessFile(text).importedFiles) {
    const path = posix.join(posix.dirname(module), fileName);
    if (fileName.startsWith('.')) modules.add(program.getSourceFile(`${path}.ts`) ? path : `${path}/index`);
    else if (!fileName.startsWith('node:'))
      throw new Error(`the types of ${module}.ts import ${fileName}, which users of the package will not have`);
  }
}
