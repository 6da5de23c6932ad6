// Where no C shell is installed, the part of its language that jobs commonly use is put into sh.
import type { Deck } from '../../core/deck';
import { inHereDocuments } from '../job-text';
import { Lexer, Untranslatable } from './lexer';
import { Statements } from './statements';

/** What sh must be told before it runs a translated job. */
export const PRELUDE = `
set -u
(set -o pipefail) 2>/dev/null && set -o pipefail
csh_list() { printf %s "$*"; }
csh_count() { echo $#; }
csh_read() { IFS= read -r line; printf %s "$line"; }
csh_calculate() { expr 0 + '(' "$@" ')' || [ $? -eq 1 ]; }
csh_compare() { [ "\${1:-0}" "$2" "\${3:-0}" ] || { [ $? -eq 1 ] || exit 1; false; }; }
csh_word() {
  [ "$1" -lt $# ] || { echo "$0: subscript $1 is out of range" >&2; return 1; }
  [ "$1" -eq 0 ] || { shift "$1"; printf %s "$1"; }
}
csh_modify() {
  case $1:\${2##*/} in
    r:*.*) printf %s "\${2%.*}" ;;
    e:*.*) printf %s "\${2##*.}" ;;
    r:*) printf %s "$2" ;;
    h:*) printf %s "\${2%/*}" ;;
    t:*) printf %s "\${2##*/}" ;;
  esac
}
`;

// What a C shell must be told when it runs a copy of a job.

/** Escapes, comments and single quotes are matched only to be skipped: awk has a $0 too. */
const PIECES = /\\.|(?<![${])#.*|'(?:\\\n|[^'\n])*'|"(?:\\\n|[^"\n])*"|\$\{?0\b/g;

/** csh cannot be given a $0, so the job's name comes from the environment. Its start-up file may have set a new path. */
export function forCopy(script: string, headLine: number | undefined): string {
  const lines = script.split('\n');
  const isText = inHereDocuments(lines);
  const renamed = lines
    .map((line, at) => (isText[at] ? '' : line))
    .join('\n')
    .replace(PIECES, (piece) => (/^["$]/.test(piece) ? piece.replace(/(\$\{?)0\b/g, '$1USP_JOB') : piece))
    .split('\n');
  if (headLine !== undefined) renamed[headLine] = 'set path = ("$USP_SHIMS" $path:q)';
  return renamed.map((line, at) => (isText[at] ? lines[at] : line)).join('\n');
}

/**
 * Each statement stays on its line, so the shell's messages point into the job. The result needs the prelude.
 * Anything that cannot be translated is refused before the job starts.
 */
export function translateCsh(script: string, deck: Deck): string {
  const lexer = new Lexer(script);
  const statements = new Statements();
  const output: string[] = [];
  for (let line = 0, ended = false; !lexer.done && !ended;) {
    let height: number | undefined;
    try {
      const next = lexer.line();
      height = next.height;
      // Old jobs keep notes and spare steps below an exit.
      ended = next.tokens[0]?.text === 'exit' && statements.open.length === 0;
      const text = statements.line(next.tokens);
      output.push(text, '\n'.repeat(Math.max(1, height + 1 - text.split('\n').length)));
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      deck.fault(
        deck.lines[line],
        `sh cannot stand in for csh at ${error.message}; mend it, or run the job with tcsh installed`,
      );
      // A block that failed to open would make its end a fault too.
      if (height === undefined || /\bthen\b|^\s*(foreach|while)/.test(deck.lines[line].text)) break;
    }
    line += height;
  }
  if (statements.open.length > 0) deck.fail(`it lacks an ${statements.open.at(-1)}`);
  deck.check();
  return output.join('');
}
