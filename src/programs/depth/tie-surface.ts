// Ties a depth map to its tops, by kriging the residuals.
import { sum } from 'd3-array';
import { METRES, type LengthUnit } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { noPlace, type Place } from '../../core/grid';
import { significant } from '../../core/numbers';
import { pointsOf, type NamedSurface, type Surface } from '../../core/surface';
import { Mix, nodesOfGrid, nodesOfPoints, type Nodes } from '../../geophysics/nodes';
import { PLAUSIBLE } from '../../geophysics/wells/column';
import { Correction, type Control, type Site } from '../../geophysics/wells/correction';
import { matchingName, nameKey } from '../../geophysics/wells/names';
import { Horizon } from '../../services/horizon';
import { tieWells, type Tie, type TiedModel, type Unused } from '../../services/misties';
import { mapSurface } from '../../services/surfaces';
import {
  footprintOfWells,
  listTops,
  pointsOfTop,
  readWells,
  type WellFiles,
  type WellPoint,
} from '../../services/wells';
import type { DepthParameters } from './settings';

/** A map has one level, so its error is a share of its depth. */
const VERTICAL_RANGE = 1e5;
/** Metres, for a millisecond at a usual reservoir. */
const PER_MS = 1.5;

function topsOf(
  points: WellPoint[],
  { name, surface }: NamedSurface,
  top: string | undefined,
  context: Context,
): WellPoint[] {
  if (top !== undefined) return pointsOfTop(points, top, 'top');
  const names = [...new Map(points.map((point) => [nameKey(point.top), point.top])).values()];
  const own = surface.name ?? name.replace(/^.*[\\/]|\.\w*$/g, '');
  const chosen = names.length === 1 ? names[0] : matchingName(own, names);
  if (chosen === undefined)
    throw new UsageError(`the wells have ${names.length} tops, and none is called "${own}"`, {
      hint: `Say which this surface is, with @{top=NAME}. The tops are ${listTops(points)}.`,
    });
  const wells = new Set(points.map(({ well }) => well));
  if (chosen === '' && wells.size > 1 && points.length > 2 * wells.size)
    throw new UsageError('the wells have many points each, and no column that says which top each is', {
      hint: 'Give a table of tops, not checkshots.',
    });
  if (chosen !== '') context.note(`${name} is tied to the top "${chosen}"`);
  return pointsOfTop(points, chosen, 'top');
}

function nodesOf({ name, surface }: NamedSurface): Nodes {
  const identity = { name, numbering: 'none' } as const;
  const nodes = surface.mesh ? nodesOfPoints([...pointsOf(surface)], identity) : nodesOfGrid(surface.grid, identity);
  if (nodes.byGround && surface.groundUnit !== 'degrees') return nodes;
  throw new UsageError('it has no eastings and northings, by which wells are placed', {
    where: name,
    hint: 'Give @{tie} three times, for corners of the survey.',
  });
}

function checkDepths(controls: TiedModel['controls']): void {
  const sites = [...controls.values()].filter((control) => typeof control !== 'string');
  const ratio = 1 + sum(sites, ({ shortfall }) => shortfall) / sum(sites, ({ below }) => below);
  if (ratio < PLAUSIBLE.slower || ratio > PLAUSIBLE.faster)
    throw new UsageError(`the tops are ${significant(ratio, 2)} times as deep as the surface`, {
      hint: 'Check that it is their surface. @{wellUnit} gives their unit.',
    });
}

/** The surface is in depth. */
export async function tieSurface(
  named: NamedSurface,
  files: WellFiles,
  given: DepthParameters,
  context: Context,
): Promise<{ surface: Surface; tie: Tie }> {
  const { name, surface } = named;
  const lengthUnit: LengthUnit = surface.unit === 'ft' ? 'ft' : 'm';
  const metres = METRES[lengthUnit];
  const points = topsOf(readWells(files, given, lengthUnit, context), named, given.top, context);
  const nodes = nodesOf(named);
  const horizon = new Horizon(named, footprintOfWells(points), { domain: 'depth', unit: lengthUnit }, context);
  const ground = METRES[surface.groundUnit === 'ft' || surface.groundUnit === 'm' ? surface.groundUnit : lengthUnit];
  const siteOf = ({ x, y }: Place, depth: number): Site => ({
    x: ground * x,
    y: ground * y,
    below: metres * (depth + (given.datum ?? 0)),
  });
  const placeOf = ({ x, y }: WellPoint): Place => ({ ...noPlace(), x, y });
  const { values } = surface.mesh ?? surface;

  const controls: TiedModel['controls'] = new Map(
    points.map((point): [WellPoint, Omit<Control, 'well'> | Unused] => {
      const depth = horizon.at(placeOf(point));
      const site = siteOf(placeOf(point), depth);
      if (Number.isNaN(point.depth)) return [point, 'no depth'];
      if (Number.isNaN(depth)) return [point, Number.isNaN(point.x + point.y) ? 'no position' : 'outside'];
      return [
        point,
        site.below > 0 ? { ...site, shortfall: metres * (point.depth - depth), perMs: PER_MS } : 'shallow',
      ];
    }),
  );
  if (horizon.counts.covered === 0)
    throw new UsageError(`no top lies on ${name}\n  ${horizon.extents}`, {
      hint: 'Check that both are of one survey.',
    });
  checkDepths(controls);
  const mistieAt = (correction: Correction, point: WellPoint): number => {
    const mix = new Mix();
    nodes.byGround?.(placeOf(point), mix);
    const change = sum(
      mix.nodes,
      (node, nth) => mix.weights[nth] * correction.at(siteOf(nodes.placeOf(node), values[node])),
    );
    return horizon.at(placeOf(point)) + change / metres - point.depth;
  };
  const tie = await tieWells(
    {
      name,
      lengthUnit,
      controls,
      verticals: [VERTICAL_RANGE],
      misties: (correction, some) => some.map((point) => ({ depth: mistieAt(correction, point) })),
      exact: { spacing: ground * nodes.spacing, vertical: VERTICAL_RANGE, shortfall: ({ depth }) => -metres * depth },
    },
    context,
  );
  const correction = new Correction(tie.fit.parts);
  const tied = await mapSurface(
    surface,
    context,
    (depth, place) => depth + correction.at(siteOf(place, depth)) / metres,
  );
  return { surface: tied, tie };
}
