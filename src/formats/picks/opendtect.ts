// OpendTect's export of velocity functions: a table by x and y that gives each pick in every type and both domains.
import type { VelocityKind } from '../../core/axis';
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import {
  PICKS_FAMILY,
  type LineParser,
  type PickHeader,
  type PickParser,
  type PickSettings,
  type PickWriter,
} from '../../core/picks';
import { kindOf, sevenDigits } from '../../geophysics/velocity/conversion';
import { Layers } from '../../geophysics/velocity/layers';
import { parseWhole, startTable } from './table/table';

const HEADER = /^[\s#"]*CDP-X\W+CDP-Y\W+Time\W.*Vrms\W.*Vint\W.*Vavg\W.*Depth\W*(m|ft)?/i;

/** OpendTect's mark for no value. */
const UNDEFINED = '1e30';

function start(head: Deck, settings: PickSettings): LineParser {
  const header = head.lines.find(({ text }) => HEADER.test(text));
  const unit = HEADER.exec(header?.text ?? '')?.[1]?.toLowerCase() as 'm' | 'ft' | undefined;
  // Its columns all say the same, so the choice among them is no news.
  const table = startTable(head, settings, { quietChoice: true, nullsAreGaps: true });
  return {
    add: (lines) => table.add(lines),
    end() {
      const picks = table.end();
      return { ...picks, lengthUnit: picks.lengthUnit ?? unit };
    },
  };
}

function writeOpendtect(header: PickHeader, messages: Messages): PickWriter {
  const refuse = (why: string): UspError =>
    new UspError(`OpendTect's table ${why}`, { where: header.name, hint: 'Write a table instead (@{to} table).' });
  if (!header.located) throw refuse('places functions by x and y, and these have none');
  if (header.gamma) throw refuse('holds velocities, not gammas');
  if (!header.unnumbered)
    messages.warn("OpendTect's table has no place for line or CDP numbers, so only x and y are kept");
  const kind: VelocityKind = kindOf(header);
  const layers = new Layers();
  const depth = header.lengthUnit ? `Depth(${header.lengthUnit})` : 'Depth';
  return {
    start: `Velocity functions, one pick to a row.\nCDP-X\tCDP-Y\tTime(ms)\tVrms\tVint\tVavg\t${depth}\n`,
    add({ x, y, times, velocities }) {
      const impossible = layers.fit(times, velocities, times.length, kind);
      if (impossible >= 0 && (kind.type !== 'rms' || kind.domain !== 'time'))
        throw refuse(`needs RMS velocities in time, and the function at x ${x}, y ${y} has an impossible layer`);
      const rows = times.map((at, pick) => {
        const derived = (value: number): string | number =>
          impossible >= 0 && pick >= impossible ? UNDEFINED : sevenDigits(value);
        const [time, z] = (['time', 'depth'] as const).map((domain) =>
          domain === kind.domain ? at : derived(layers.base(pick, domain)),
        );
        const values = (['rms', 'int', 'avg'] as const).map((type) =>
          type === kind.type ? velocities[pick] : derived(layers.velocity(pick, type)),
        );
        return `${[x, y, time, ...values, z].join('\t')}\n`;
      });
      return rows.join('');
    },
  };
}

export const opendtectParser: PickParser = {
  name: 'opendtect',
  describe: "OpendTect's velocity tables",
  family: PICKS_FAMILY,
  takesColumns: true,
  onePerPlace: true,
  states: ['type', 'domain', 'lengthUnit'],
  holdsCoordinates: true,
  detect: (deck) => (deck.lines.slice(0, 50).some(({ text }) => HEADER.test(text)) ? 0.5 : 0),
  parse: (deck, settings) => parseWhole(deck, start(deck, settings)),
  start,
  createWriter: writeOpendtect,
};
