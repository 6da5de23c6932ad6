// docs/api.md, from the declarations of the package's two entries.
import { resolve } from 'node:path';
import ts from 'typescript';
import type { Command } from '../../src/cli/run';
import { flagOf } from '../../src/core/parameters';

const ENTRIES = { 'usp/core': 'src/library/index.ts', usp: 'src/index.ts' };

const INTRODUCTION = `# API reference

\`npm run reference\` makes this page from the package's types, and the tests run its examples. [Using usp from code](library.md)
is the guide, and [Plugins](plugins.md) explains the contracts.`;

const code = (text: string): string => `\`${text.replaceAll('|', '\\|')}\``;
const block = (language: string, text: string): string => `\`\`\`${language}\n${text.trim()}\n\`\`\``;

/** As it stands in a declaration file: no bodies, no values and no private members. */
function declarationText(node: ts.Declaration, checker: ts.TypeChecker): string {
  const upTo = (member: ts.Node, end?: ts.Node): string =>
    member
      .getSourceFile()
      .text.slice(member.getStart(), end?.getStart() ?? member.getEnd())
      .replace(/^export |[\s=;]*$/g, '');
  if (ts.isFunctionDeclaration(node)) return `${upTo(node, node.body).replace(/^async /, '')};`;
  if (ts.isVariableDeclaration(node)) {
    const type = checker.getTypeAtLocation(node);
    const names = type.getProperties().map(({ name }) => name);
    const text =
      node.type?.getText() ??
      (type.getCallSignatures().length > 0 ? checker.typeToString(type) : `{ ${names.join(', ')} }`);
    return `const ${node.name.getText()}: ${text};`;
  }
  if (!ts.isClassDeclaration(node)) return node.getText().replace(/^export /, '');
  const members = node.members
    .filter((member) => !(member.name && ts.isPrivateIdentifier(member.name)))
    .filter((member) => !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier))
    .map((member) => {
      const { body, initializer } = member as { body?: ts.Node; initializer?: ts.Node };
      const comments = ts.getJSDocCommentsAndTags(member).map((comment) => `  ${comment.getText()}\n`);
      return `${comments.join('')}  ${upTo(member, body ?? initializer).replace(/^(async|override) /, '')};`;
    });
  const heritage = node.heritageClauses?.map((clause) => ` ${clause.getText()}`).join('') ?? '';
  return `class ${node.name?.text}${heritage} {\n${members.join('\n')}\n}`;
}

/** A program's parameters, each with the flag whose page explains it. Those of `InOut` are listed once. */
function parameterTable(
  type: ts.Type,
  node: ts.Node,
  checker: ts.TypeChecker,
  { options }: Command,
  shared: ReadonlySet<string>,
): string {
  const rows = type
    .getProperties()
    .filter(({ name }) => !shared.has(name))
    .map((property) => {
      const own = checker.getNonNullableType(checker.getTypeOfSymbolAtLocation(property, node));
      const text = checker
        .typeToString(own, undefined, ts.TypeFormatFlags.NoTruncation)
        .replace(/^.*ReadableStream.*$/, (whole) => (whole.includes('TraceArrays') ? 'TraceInput' : 'TextInput'));
      const option = options[property.name] as Command['options'][string] | undefined;
      const meaning = ts.displayPartsToString(property.getDocumentationComment(checker)) || (option?.describe ?? '');
      return `| ${code(property.name)} | ${code(text)} | ${option ? code(flagOf(property.name, option)) : ''} | ${meaning.replace(/\s+/g, ' ').replace(/[|*_<[]/g, '\\$&')} |`;
    });
  return ['| Parameter | Type | Flag | Meaning |', '|---|---|---|---|', ...rows].join('\n');
}

export function apiPage(commands: readonly Command[]): string {
  const config = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    resolve('.'),
  );
  const roots = Object.values(ENTRIES).map((path) => resolve(path));
  const program = ts.createProgram(
    [...roots, ...config.fileNames.filter((name) => name.endsWith('.d.ts'))],
    config.options,
  );
  const checker = program.getTypeChecker();
  const shown = new Set<ts.Symbol>();
  const parts = [INTRODUCTION];
  for (const [entry, path] of Object.entries(ENTRIES)) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(resolve(path)) as ts.Node) as ts.Symbol;
    const symbols = checker
      .getExportsOfModule(module)
      .map((each) => (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each));
    const rank = ({ flags }: ts.Symbol): number =>
      flags & ts.SymbolFlags.Function ? 0 : flags & ts.SymbolFlags.Variable ? 1 : 2;
    symbols.sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en'));
    const inOut = symbols.find(({ name }) => name === 'InOut');
    const shared = new Set(
      inOut &&
        checker
          .getDeclaredTypeOfSymbol(inOut)
          .getProperties()
          .map(({ name }) => name),
    );
    const again = symbols.filter((symbol) => shown.has(symbol)).map(({ name }) => code(name));
    parts.push(`## ${entry}`, ...(again.length > 0 ? [`It also exports these, as above: ${again.join(', ')}.`] : []));
    for (const symbol of symbols.filter((each) => !shown.has(each))) {
      shown.add(symbol);
      const [node] = symbol.declarations ?? [];
      const name = symbol === inOut ? 'convert' : /^(\w+)Options$/.exec(symbol.name)?.[1].toLowerCase();
      const command = commands.find((each) => each.name === name);
      const examples = symbol.getJsDocTags(checker).filter((tag) => tag.name === 'example');
      parts.push(
        `### ${symbol.name}`,
        ts.displayPartsToString(symbol.getDocumentationComment(checker)),
        command
          ? parameterTable(
              checker.getDeclaredTypeOfSymbol(symbol),
              node,
              checker,
              command,
              symbol === inOut ? new Set() : shared,
            )
          : block('ts', declarationText(node, checker)),
        ...examples.map(({ text }) => block('js', ts.displayPartsToString(text))),
      );
    }
  }
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
