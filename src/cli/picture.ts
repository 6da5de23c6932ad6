// A picture as one of a run's outputs. Every run of the five programs loads this, so it defers all the drawing.
import { basename, extname } from 'node:path';
import { UsageError, UspError } from '../core/errors';
import { addressLimit } from '../node/address-space';
import type { Picture } from '../plot/page';
import type { Options } from './options';
import type { Run } from './run';

export const PICTURE_FORMATS = ['png', 'svg'] as const;
export type PictureFormat = (typeof PICTURE_FORMATS)[number];

export const plotOption = {
  plot: {
    type: 'path',
    value: 'FILE',
    incidental: true,
    describe: 'Draw a picture to check the run by, named .png or .svg',
  },
} as const satisfies Options;

function formatNamed(path: string | undefined): PictureFormat | undefined {
  return PICTURE_FORMATS.find((format) => extname(path ?? '').toLowerCase() === `.${format}`);
}

const wrongName = (path: string): UsageError =>
  new UsageError("a picture's name must end in .png or .svg", {
    where: path,
    hint: `For example: ${basename(path, extname(path)).replace(/^-$/, 'picture')}.png`,
  });

/** Node itself reserves three quarters of this, and aborts when it runs out. */
const LEAST_ADDRESS_BYTES = 2 ** 30;

/** Call it before the work, so that a picture that cannot be made wastes none. */
export async function createPicture(path: string | undefined, format: PictureFormat, run: Run): Promise<Picture> {
  if (addressLimit() < LEAST_ADDRESS_BYTES)
    throw new UspError('the limit on virtual memory leaves no room to draw a picture', {
      hint: 'Raise it (ulimit -v) to 2 GB for .svg, or to 24 GB for .png.',
    });
  const sink = await run.files.create(path, format === 'png' ? 'binary' : 'text');
  const encode = format === 'png' ? await (await import('../node/png')).loadRasteriser() : Buffer.from;
  return {
    async save(page) {
      const { drawPage } = await import('../plot/page');
      const part = run.shard && `shard ${run.shard.part} of ${run.shard.parts}`;
      await sink.write(encode(drawPage({ ...page, facts: [part, ...page.facts] })));
      run.report.results.picture = { name: sink.name, format, title: page.title };
    },
  };
}

/** For `--plot`; undefined when it is not given. */
export async function pictureFor({ plot }: { plot?: string }, run: Run): Promise<Picture | undefined> {
  if (plot === undefined) return undefined;
  const format = formatNamed(plot);
  if (!format) throw wrongName(plot);
  return createPicture(plot, format, run);
}

export function choosePictureFormat(output?: string, format?: PictureFormat): PictureFormat {
  const named = formatNamed(output);
  if (named && format && named !== format)
    throw new UsageError(`--format is ${format}, but the name ends in .${named}`, { where: output, hint: 'Keep one.' });
  const stream = output === undefined || (extname(output) === '' && /^(-$|\/dev\/|\/proc\/)/.test(output));
  if (named || format || stream) return named ?? format ?? 'png';
  throw wrongName(output);
}
