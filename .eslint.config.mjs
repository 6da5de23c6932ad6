import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

export default ts.config(
  { ignores: ['dist', '.build', 'release', 'usp-demo', 'coverage'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{src,commands,scripts}/**/*.{ts,tsx}'],
    ignores: ['**/*.as.ts'],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './src/viewer/page/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  // AssemblyScript has no coercion, so its == is already strict.
  { files: ['**/*.as.ts'], rules: { eqeqeq: 'off' } },
);
