// What a checkout's entries export: each name, with the names of its members.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const ENTRIES = { usp: 'src/index.ts', 'usp/core': 'src/library/index.ts' };

const isPublic = ({ name, valueDeclaration }: ts.Symbol) =>
  !/^(#|__)/.test(name) &&
  !(valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private);

export function programOf(root: string, ...more: string[]) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const entries = Object.entries(ENTRIES).map(([name, path]) => [name, join(root, path)]);
  const files = [...entries.map(([, path]) => path), ...fileNames.filter((name) => name.endsWith('.d.ts')), ...more];
  const paths = Object.fromEntries(entries.map(([name, path]) => [name, [path]]));
  return ts.createProgram(files.filter(existsSync), { ...options, paths });
}

export function exportsOf(root: string, program = programOf(root)): Record<string, string> {
  const checker = program.getTypeChecker();
  const found = Object.entries(ENTRIES).flatMap(([entry, path]) => {
    const file = program.getSourceFile(join(root, path));
    return (file ? checker.getExportsOfModule(checker.getSymbolAtLocation(file)!) : []).map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isType = symbol.flags & ts.SymbolFlags.Type;
      const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
      const members = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? type.getProperties() : [];
      const names = members.filter(isPublic).map(({ name }) => name);
      return [`${entry} ${exported.name}`, names.sort().join(' ')];
    });
  });
  return Object.fromEntries(found);
}
