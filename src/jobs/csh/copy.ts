// What a C shell must be told when it runs a copy of a job.
import { inHereDocuments } from '../here-documents';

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
