// Options of the commands that take --wells.
import { utf8Bytes } from '../core/bytes';
import type { Deck } from '../core/deck';
import { splitNamed } from '../core/parameters';
import { mistiesCsv, type Tie } from '../services/misties';
import { WELL_PARAMETERS, type WellFiles } from '../services/wells';
import { withHelp } from './options';
import { pictureFor } from './picture';
import type { Run } from './run';

const group = 'Wells';

export const wellOptions = withHelp(WELL_PARAMETERS, {
  wells: { type: 'paths', value: 'FILE', group, describe: 'A table of tops or checkshots' },
  wellPath: {
    type: 'paths',
    named: true,
    value: '[WELL=]FILE',
    group,
    describe: "A well's path, which gives its points their x and y",
  },
  wellHead: { value: '[WELL=]X,Y', group, describe: 'Where a vertical well lies' },
  rigFloor: { value: '[WELL=]HEIGHT', group, describe: 'How far the zero of MD and TVD lies above depth 0' },
  verticalWells: { group, describe: 'Take MD for a vertical depth, in wells that have no path' },
  wellUnit: { group, describe: "Unit of the wells' depths", defaultText: "what the headings say, else the model's" },
  wellColumns: {
    value: 'LIST',
    group,
    describe: "The tables' columns, as well,top,x,y,tvdss,twt",
    defaultText: 'found from their headings',
  },
  misties: {
    type: 'path',
    value: 'FILE',
    incidental: true,
    group,
    describe: "List each point's mistie as CSV: before, after and blind",
  },
  plot: {
    type: 'path',
    value: 'FILE',
    incidental: true,
    group,
    describe: 'Draw the misties against depth and on a map, as .png or .svg',
  },
});

export async function openWells(
  { wells, wellPath }: { wells: string[]; wellPath: string[] },
  run: Run,
): Promise<WellFiles> {
  const tables: Deck[] = [];
  const paths: { well?: string; deck: Deck }[] = [];
  for (const path of wells) tables.push(await run.openDeck(path));
  for (const [well, path] of wellPath.map(splitNamed)) paths.push({ well, deck: await run.openDeck(path) });
  return { tables, paths };
}

/** Call it before the work, so that a wrong name wastes none. Gives the function that writes --misties and --plot. */
export async function openTieReports(
  given: { misties?: string; plot?: string },
  run: Run,
): Promise<(name: string, tie: Tie) => Promise<void>> {
  const picture = await pictureFor(given, run);
  const table = given.misties === undefined ? undefined : await run.files.create(given.misties, 'text');
  return async (name, tie) => {
    await table?.write(utf8Bytes(mistiesCsv(tie)));
    await picture?.save((await import('../plot/misties')).mistiePage(name, tie));
  };
}
