import { defineCommand } from '../src/cli/run';
import { PLUGIN_KINDS } from '../src/core/registry';
import { printable } from '../src/core/text';

export default defineCommand({
  name: 'plugins',
  summary: 'List the commands, codecs, card parsers, kernels, map properties, and surface and navigation formats',
  description:
    'Lists everything in the registry: what is built in, and what --plugin and USP_PLUGINS have added. Nothing else is ever loaded.',
  examples: [['usp plugins --plugin samples/plugin.js', 'See what a plugin adds']],
  options: { json: { type: 'flag', describe: 'Write JSON' } },

  async run({ json }, { registry, files }) {
    const items = PLUGIN_KINDS.flatMap((kind) =>
      registry.all(kind).map((item) => ({
        kind,
        name: item.name,
        describe: 'summary' in item ? item.summary : item.describe,
        source: registry.sourceOf(kind, item.name) ?? 'built in',
      })),
    );
    const width = Math.max(...items.map(({ name }) => name.length));
    const rows = items.map(({ kind, name, describe, source }) => {
      return `${kind.padEnd(10)}  ${name.padEnd(width)}  ${describe}${source === 'built in' ? '' : ` (${source})`}`;
    });
    await files.write(undefined, `${json ? JSON.stringify(items, undefined, 2) : printable(rows.join('\n'))}\n`);
  },
});
