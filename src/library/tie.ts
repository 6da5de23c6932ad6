import type { Arguments } from '../core/parameters';
import type { Surface } from '../core/surface';
import { TIE_PARAMETERS, TiedCube } from '../programs/tie/tie';
import type { TiePoint } from '../services/misties';
import type { TraceResult } from './arrays';
import { call, without, type CallSettings, type InOut, type Outcome, type TextInput, type TraceInput } from './call';
import { surfaceFrom } from './surfaces';
import { wellsFrom, type WellSources } from './wells';

export type { Mistie, TiePoint } from '../services/misties';
export type { WellSources } from './wells';

const RESULT = { result: { type: 'text', choices: ['velocities', 'uncertainty', 'misties'] } } as const;

export type TieOptions = Omit<Arguments<typeof TIE_PARAMETERS & typeof RESULT>, 'threads'> &
  InOut &
  WellSources & {
    wells: WellSources['wells'];
    /** Time horizons, by the names of the tops that take their times from them. */
    horizon?: Readonly<Record<string, Surface | TextInput>>;
  };

/**
 * Calibrates a velocity cube or line to wells. The `result` is the tied velocities, the standard error of depth, or only
 * the misties, which are also in `report.results.points`.
 * @example
 * const model = { data: [2000, 2000, 2000], shape: [1, 3], axis: { step: 500, domain: 'depth' }, lengthUnit: 'm' };
 * const tied = await tie(model, { wells: 'well,x,y,tvdss,twt\nA-1,0,0,1000,800\n', exact: true });
 * tied.data.map((velocity) => 100 * Math.round(velocity / 100)); // 2500, 2500, 2500
 */
export function tie<const Given extends TieOptions>(
  input: TraceInput,
  options: Given,
  settings: CallSettings = {},
): Promise<Outcome<Given, Given extends { result: 'misties' } ? { points: TiePoint[] } : TraceResult>> {
  const { wells, wellPath, horizon, ...parameters }: Partial<TieOptions> = options ?? {};
  return call('tie', { ...without(TIE_PARAMETERS, 'threads'), ...RESULT }, parameters, settings, async (run) => {
    const { given, output } = run;
    const files = await wellsFrom({ wells, wellPath }, run);
    const horizons = [];
    for (const [top, source] of Object.entries(horizon ?? {}))
      horizons.push({ top, name: top, surface: await surfaceFrom(top, source, run) });
    const tied = await TiedCube.fit({ cube: await run.traces('input', input), wells: files, horizons }, given, run);
    if (given.result === 'misties') return { points: tied.tie.points };
    return given.result === 'uncertainty' ? tied.writeUncertainty(output) : tied.write(output);
  });
}
