import { build, type BuildOptions, type BuildResult, type Plugin } from 'esbuild';

const STAND_INS: Record<string, string> = {
  // Its other helpers would bring in the layout of help, which costs more than the rest of start-up.
  'yargs/helpers': `export { default as Parser } from 'yargs-parser';`,
  // yargs looks for its own folder with these, and has none in a bundle.
  'node:module': `export const createRequire = () => require;`,
  url: `export const fileURLToPath = () => __filename;`,
};

const leanYargs: Plugin = {
  name: 'lean-yargs',
  setup(builder) {
    builder.onResolve({ filter: /^(yargs\/helpers|node:module|url)$/ }, ({ path, importer }) =>
      path === 'yargs/helpers' || /platform-shims|yargs-parser/.test(importer)
        ? { path, namespace: 'lean' }
        : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'lean' }, ({ path }) => ({
      contents: STAND_INS[path],
      resolveDir: 'node_modules/yargs',
    }));
  },
};

/** No map is packed as JPEG or LERC, or read by workers; those parts of geotiff.js would add a third to the bundle. */
const leanGeotiff: Plugin = {
  name: 'lean-geotiff',
  setup(builder) {
    const filter = /geotiff[\\/]dist-module[\\/](compression[\\/](lerc|jpeg|webimage)|worker[\\/]create)\.js$/;
    builder.onLoad({ filter }, () => ({
      contents: `export default function () { throw new Error('unsupported compression'); }
        export const zstd = { init() {} };`,
    }));
  },
};

/** Every source file that has gone into a bundle so far. */
export const bundledFiles = new Set<string>();

export async function bundle(options: BuildOptions): Promise<BuildResult> {
  const result = await build({
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    logLevel: 'warning',
    // Every run reads the whole bundle. Names stay, for the sake of USP_DEBUG.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    supported: { 'dynamic-import': false },
    define: {
      // Only yargs asks, to find its translations, which are not used.
      'import.meta.url': '"file:///usp"',
      // resvg looks for these, which makes Node load its whole HTTP client.
      Request: 'undefined',
      Response: 'undefined',
      // Touching process.stdout would make a pipe non-blocking under our own writes.
      'process.stdout.columns': 'undefined',
    },
    ...options,
    plugins: [...(options.plugins ?? []), leanYargs, leanGeotiff],
    metafile: true,
  });
  for (const { inputs } of Object.values(result.metafile?.outputs ?? {})) {
    for (const [path, { bytesInOutput }] of Object.entries(inputs)) if (bytesInOutput > 0) bundledFiles.add(path);
  }
  return result;
}
