// A folder imports only from the rows above its own, and from its neighbours in that row.
const ROWS = [
  ['core'],
  ['kernels'],
  ['geophysics'],
  ['formats'],
  ['streams', 'services', 'plot'],
  ['programs'],
  ['library', 'node'],
  ['cli', 'slurm', 'legacy', 'demo', 'viewer'],
];
const PORTABLE = [...ROWS.slice(0, 6).flat(), 'library'];
const within = (folders) => `^src/(${folders.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...ROWS.map((row, nth) =>
      forbid(
        `${row[0]}-imports-only-from-above`,
        { path: within(row) },
        { path: '^src/', pathNot: within(ROWS.slice(0, nth + 1).flat()) },
      ),
    ),
    forbid('portable-code-has-no-node', { path: within(PORTABLE) }, { dependencyTypes: ['core'] }),
    forbid(
      'the-page-has-no-node',
      { path: '^src/viewer/(page|shared)/' },
      { path: '^src/', pathNot: within([...PORTABLE, 'viewer/page', 'viewer/shared']) },
    ),
    forbid(
      'only-the-page-draws',
      { path: '^(src|commands)/', pathNot: '^src/viewer/page/' },
      { path: '^src/viewer/page/' },
    ),
    forbid('library-has-no-node', { path: '^src/library/' }, { path: '^src/node/' }),
    forbid(
      'no-program-imports-another',
      { path: '^src/programs/([^/]+)/' },
      { path: '^src/programs/', pathNot: '^src/programs/$1/' },
    ),
    forbid(
      'depth-stands-on-the-services',
      { path: '^src/programs/depth/' },
      { path: '^src/streams/', dependencyTypesNot: ['type-only'] },
    ),
    forbid('no-command-imports-another', { path: '^commands/' }, { path: '^commands/' }),
    forbid('only-the-api-knows-commands', { path: '^src/', pathNot: '^src/index\\.ts$' }, { path: '^commands/' }),
    forbid('no-cycles', {}, { circular: true }),
  ],
  options: {
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^\\.build/' },
  },
};
