import { fileURLToPath } from 'node:url';

/** Packages that are published only as ES modules. */
const ES_MODULES = 'kdbush|delaunator|robust-predicates|d3-[a-z-]+|internmap';

const project = (displayName, folders) => ({
  displayName,
  rootDir: fileURLToPath(new URL('..', import.meta.url)),
  roots: ['<rootDir>/test'],
  testMatch: folders.map((folder) => `<rootDir>/test/${folder}/**/*.test.ts`),
  moduleNameMapper: { '^(d3-[a-z-]+)$': '<rootDir>/node_modules/$1/dist/$1.js' },
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.ts'],
  // A global costs a call out of the sandbox each time it is named, which loops over samples cannot afford.
  sandboxInjectedGlobals: `Array ArrayBuffer BigInt Buffer DataView Float32Array Float64Array Int16Array Int32Array
    Map Math Number Object Set String Uint8Array Uint16Array Uint32Array`.split(/\s+/),
  transform: {
    [`(\\.ts|node_modules.(${ES_MODULES}).*\\.js)$`]: [
      'ts-jest',
      {
        tsconfig: { target: 'ES2023', module: 'CommonJS', isolatedModules: true, esModuleInterop: true, allowJs: true },
      },
    ],
  },

  transformIgnorePatterns: [`/node_modules/(?!(${ES_MODULES})/)`],
});

// "main", "slow" and "docs" need Node alone; the others need programs that .ci/run installs.
export default {
  testTimeout: 120_000,
  // Most tests wait for the built program, so Jest need not keep a core for itself.
  maxWorkers: '100%',
  // Starting a program copies the worker's page tables, so a worker that has grown is slow at it.
  workerIdleMemoryLimit: '250MB',
  projects: [
    project('main', ['unit', 'e2e']),
    project('slow', ['slow']),
    project('docs', ['docs']),
    project('peers', ['peers']),
    project('viewer', ['viewer']),
    project('cluster', ['cluster']),
  ],
};
