// What programs must ask the shared services and the plugins, and not work out for themselves.
import ts from 'typescript-eslint';

const POSITION = 'Literal[value=/^(LinInd|DphInd|CDPBC[XY]|(SrPt|RcPt)[XY]C|SrRcM[XY])$/]';
const FORMATS =
  'usp|segy|su|npy|rsf|raw|geotiff|zmap|irap|gri|charisma|xyz|csv|geojson|p190|tdfn|handvel|par|table|promax';
const KERNELS = 'spline|linear|sinc|inverse|cosine|shepard|kriging';
const ASK_SURVEY = 'Ask a Survey where a trace lies.';
const ASK_PLUGIN = 'Ask the registry for a plugin, and ask that what it can do, never which one it is.';

const namesPosition = { selector: POSITION, message: ASK_SURVEY };
const readsPosition = {
  selector: `CallExpression[callee.property.name='word'][callee.object.name!=/^(output|writer)$/] > ${POSITION}`,
  message: ASK_SURVEY,
};
const testsGeometry = {
  selector: `BinaryExpression[left.property.name='geometry'] > Literal[value=/^(line|cube|prestack3d)$/]`,
  message: ASK_SURVEY,
};
const namesPlugin = {
  selector: `:matches(BinaryExpression, SwitchCase) > Literal[value=/^(${FORMATS}|${KERNELS})$/]`,
  message: ASK_PLUGIN,
};

const syntax = (...rules) => ({ 'no-restricted-syntax': ['error', ...rules] });
const imports = (plugins) => ({
  'ts/no-restricted-imports': [
    'error',
    {
      patterns: [
        { regex: 'streams/cells', message: ASK_SURVEY },
        { regex: plugins.join('|'), allowTypeImports: true, message: ASK_PLUGIN },
      ],
    },
  ],
});
const FORMAT_FILES = [
  'formats/traces/(segy|usp|su$)',
  'formats/surfaces/(geotiff|zmap|irap)',
  'formats/navigation/(p190|shot-table)',
];
const KERNEL_FILES = ['kernels/(kriging|triangles)/', 'kernels/weights/weightings'];

export default [
  {
    files: ['{commands,src/{programs,plot,viewer}}/**/*.{ts,tsx}'],
    languageOptions: { parser: ts.parser },
    plugins: { ts: ts.plugin },
    rules: { ...syntax(namesPosition, testsGeometry, namesPlugin), ...imports([...FORMAT_FILES, ...KERNEL_FILES]) },
  },
  // These write position words, or name them in a message.
  {
    files: [
      'src/programs/convert/tie.ts',
      'src/programs/mapextract/{map-writer,rows}.ts',
      'src/programs/mxcvel/{mxcvel,surface-cube}.ts',
      'src/programs/stack/section.ts',
      'src/programs/velan/spectra.ts',
      'src/programs/convert/convert.ts',
      'src/programs/plot/{cut,from-above}.ts',
      'src/programs/vi3d/cube.ts',
      'src/programs/vomit/from-picks.ts',
    ],
    rules: syntax(readsPosition, testsGeometry, namesPlugin),
  },
  // maip2 makes the positions, scan lists the words, and sort and gather order traces by them.
  { files: ['src/programs/{maip2,scan,sort,gather}/**'], rules: syntax(namesPlugin) },
  // vi3d's default and its -C are two of the kernels.
  { files: ['src/programs/vi3d/{method,cross-validate}.ts'], rules: imports(FORMAT_FILES) },
  // The header panel shows SEG-Y's fields.
  { files: ['src/viewer/server/header.ts'], rules: imports(KERNEL_FILES) },
];
