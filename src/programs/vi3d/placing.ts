// Brings the controls and the output to one set of line numbers.
import { sharedCopy } from '../../core/bytes';
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import { toLines } from '../../core/grid';
import type { ControlPositions } from '../../core/kernel';
import { plural, Range, rangeOf, significant } from '../../core/numbers';
import type { Stations } from '../../geophysics/gridding/stations';
import {
  allLocated,
  disagreement,
  groundOfPoints,
  groundOfTies,
  isNumberedOtherwise,
  OFF_SURVEY,
  type Ground,
} from '../../geophysics/ground';
import { checkSystems, systemsApart } from '../../services/meeting';
import type { FoundControls } from './input';
import type { Template } from './like';
import type { CellSizes, LineLimits, Vi3dParameters } from './parameters';
import type { Track } from '../../geophysics/track';

export interface Placing {
  ground: Ground;
  /** Where the template's traces lie among the controls. */
  places?: ControlPositions;
  /** The template is a line of uneven spacing. */
  stations?: Stations;
}

/** What says where a 2D line lies in a 3D survey. */
type LineChoice = Pick<Vi3dParameters, 'minLi' | 'cdpsPerLine'>;

const isConstant = (values: Float64Array): boolean => {
  const { min, max } = rangeOf(values);
  return min === max;
};

/** Coordinates are rounded, so a place this close to a line, in cells, lies on it. */
const ON_LINE = 0.002;
const snapped = (line: number): number => (Math.abs(line - Math.round(line)) < ON_LINE ? Math.round(line) + 0 : line);

/** About this many cells span a grid that is made for controls without line numbers. */
const CELLS_ACROSS = 100;

/** DI runs east and LI north, from 1 at the controls' south-west corner. */
function northUp({ x, y }: FoundControls, given: CellSizes & LineLimits, context: Context): Ground {
  const east = rangeOf(x);
  const north = rangeOf(y);
  const wanted = Math.max(east.max - east.min, north.max - north.min) / CELLS_ACROSS || 1;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const usual = significant(power * ([1, 2, 2.5, 5].find((size) => size * power >= wanted) ?? 10), 3);
  const perIndex = (size?: number, step?: number): number | undefined =>
    size && size / ((given.cellPerStep && step) || 1);
  const cellX = perIndex(given.cellX, given.diStep) ?? perIndex(given.cellY, given.liStep) ?? usual;
  const cellY = perIndex(given.cellY, given.liStep) ?? cellX;
  context.note(
    `the controls have no line numbers, so DI runs east and LI north, from 1 at x ${east.min}, y ${north.min}; ` +
      '@{like} or @{tie} puts them on a survey',
  );
  const world = { x0: east.min - cellX, xPerDi: cellX, xPerLi: 0, y0: north.min - cellY, yPerDi: 0, yPerLi: cellY };
  return { source: "the controls' extent", world, cellX, cellY };
}

function placeOnTrack(found: FoundControls, track: Track, template: Template, context: Context): void {
  const across = track.along === 'di' ? 'li' : 'di';
  const numbers = rangeOf(template[track.along]);
  const reach = track.spacing * Math.max(4, OFF_SURVEY * (numbers.max - numbers.min));
  const away = new Range();
  let far = 0;
  found[across].fill(rangeOf(template[across]).min);
  for (let control = 0; control < found.x.length; control++) {
    const nearest = track.nearest(found.x[control], found.y[control]);
    found[track.along][control] = snapped(nearest.number);
    away.add(nearest.away);
    if (nearest.away > reach) far++;
  }
  const furthest = away.max.toFixed(1);
  if (far === 0) context.note(`each control is placed at the nearest point of the line, at most ${furthest} away`);
  else
    context.warn(
      `${plural(far, 'control')} far from the line of ${template.reader.name}, by up to ${furthest}, ` +
        `${far === 1 ? 'counts' : 'count'} as if on it; delete any that belong to another line, or choose one line's picks with @{lineName}`,
    );
}

function placeByCoordinates(found: FoundControls, ground: Ground, like: Template | undefined, context: Context): void {
  const { world, track, fault } = ground;
  if (like) checkSystems({ name: found.name, crs: found.source.reader?.crs }, like.reader);
  if (world) {
    for (let control = 0; control < found.x.length; control++) {
      const [li, di] = toLines(world, found.x[control], found.y[control]);
      found.li[control] = snapped(li);
      found.di[control] = snapped(di);
    }
  } else if (track && like) placeOnTrack(found, track, like, context);
  else {
    throw (
      fault ??
      new UsageError(
        `the controls have only x and y, and ${like?.reader.name} has no eastings and northings to place them by`,
        {
          hint: 'Give @{tie} three times, or say where its coordinates are with @{map} CDPBCX=BYTE and CDPBCY=BYTE.',
        },
      )
    );
  }
}

function warnIfAstray(found: FoundControls, ground: Ground, context: Context): void {
  const { astray, furthest } = disagreement(found, ground);
  if (astray === 0) return;
  const remedy = found.source.picks ? 'to go by x and y, leave the line numbers out of @{columns}' : 'check both';
  context.warn(
    `the x and y of ${plural(astray, 'control')} lie up to ${furthest} from where ${ground.source} put ` +
      `their line numbers, which are used; ${remedy}`,
  );
}

/** Controls with no in-line number lie on the output's line, if it has only one. */
function placeOnOneLine(found: FoundControls, given: LineLimits, context: Context): void {
  const card = found.facts.grid;
  const maxLi = given.maxLi ?? card?.maxLi;
  const minLi = given.minLi ?? card?.minLi ?? Math.min(1, maxLi ?? 1);
  const oneLine = minLi === (maxLi ?? minLi);
  if (oneLine) found.li.fill(minLi);
  if (found.source.picks) {
    if (!oneLine) context.note('the controls have no line numbers, so they all lie on LI 1');
  } else if (oneLine) context.note('LinInd is 0 on every trace, so the controls are taken as a 2D line');
  else
    context.warn('LinInd is 0 on every trace, so all controls lie on LI 0; @{map} LinInd=BYTE reads it from elsewhere');
}

const groundOfControls = (found: FoundControls, context: Context): Ground =>
  groundOfPoints(found, "the controls' coordinates", context);

/** Angles give no distances, though the output still takes them. */
function groundOfTemplate(like: Template, lines: ControlPositions, context: Context): Ground {
  const source = `the coordinates of ${like.reader.name}`;
  return like.angular ? { source } : groundOfPoints({ ...like, ...lines }, source, context);
}

function placeAlone(
  found: FoundControls,
  tied: Ground | undefined,
  given: CellSizes & LineLimits,
  context: Context,
): Ground {
  // FreeUSP's jobs give the whole grid, and count on RecNum and TrcNum.
  const counted = found.counted && (found.numbering === 'lines' || (!tied && given.minDi !== undefined));
  if (counted) context.note('LinInd and DphInd are 0 on every trace, so RecNum and TrcNum place the controls');
  const unnumbered = found.numbering === 'none' && !counted;
  if (unnumbered || (tied && found.numbering === 'cdps' && allLocated(found))) {
    const ground = tied ?? northUp(found, given, context);
    placeByCoordinates(found, ground, undefined, context);
    return ground;
  }
  if (found.numbering === 'cdps') placeOnOneLine(found, given, context);
  if (tied) warnIfAstray(found, tied, context);
  return tied ?? groundOfControls(found, context);
}

/** A trace with no line numbers takes the place of the one before it. */
function placesOf({ li, di }: ControlPositions): ControlPositions {
  if (!li.some(Number.isNaN)) return { li, di };
  const filled = (numbers: Float64Array): Float64Array => {
    const places = sharedCopy(numbers);
    places[0] = numbers.find((number) => !Number.isNaN(number)) ?? 0;
    for (let at = 1; at < places.length; at++) if (Number.isNaN(places[at])) places[at] = places[at - 1];
    return places;
  };
  return { li: filled(li), di: filled(di) };
}

/** A 2D line through controls that cover a 3D survey is placed by its coordinates, or else by its in-line number. */
function placeLineAmong(
  found: FoundControls,
  like: Template,
  tied: Ground | undefined,
  given: LineChoice,
  context: Context,
): Placing {
  const { li, di } = placesOf(like);
  const places = { li: sharedCopy(li), di: sharedCopy(di) };
  const { cdpsPerLine } = given;
  if (cdpsPerLine !== undefined && found.source.picks) {
    // The template's CDPs count through the survey, as the picks' do.
    for (let trace = 0; trace < di.length; trace++) {
      places.li[trace] = Math.floor((di[trace] - 1) / cdpsPerLine) + 1;
      places.di[trace] = di[trace] - cdpsPerLine * (places.li[trace] - 1);
    }
    return { ground: tied ?? groundOfTemplate(like, places, context), places };
  }
  const ground = tied ?? groundOfControls(found, context);
  const { world } = ground;
  const { track } = groundOfTemplate(like, places, context);
  if (given.minLi !== undefined) places.li.fill(given.minLi);
  else if (world && track) {
    for (let trace = 0; trace < di.length; trace++) {
      const [line, column] = toLines(world, ...track.pointAt(di[trace]));
      places.li[trace] = snapped(line);
      places.di[trace] = snapped(column);
    }
  } else {
    throw new UsageError(`${like.reader.name} is a 2D line, but the controls lie on several in-lines`, {
      hint: 'Say which in-line it is with @{minLi}. If it has coordinates, @{tie} places it among the controls.',
    });
  }
  return { ground, places };
}

/** The ties overrule a 3D template's coordinates, and mean nothing to a 2D line. */
function chooseGround(like: Template, tied: Ground | undefined, context: Context): Ground {
  const { name } = like.reader;
  const own = groundOfTemplate(like, { li: like.li, di: like.di }, context);
  if (!like.twoDimensional) {
    if (tied && own.world) context.note(`the ties place the output, and not ${own.source}`);
    return tied ?? own;
  }
  if (own.track?.doublesBack)
    context.warn(
      `${name} is taken as a 2D line, but it doubles back; if its CDPs count through a 3D survey, give @{cdpsPerLine} or @{map} LinInd=BYTE`,
    );
  context.warnUnused(['tie', 'minLi', 'maxLi'], `on the 2D line ${name}`);
  return own;
}

/** The controls' own coordinates serve where they say more than the template's. */
function fullerGround(ground: Ground, found: FoundControls, context: Context): Ground {
  if (ground.world || ground.fault) return ground;
  const theirs = groundOfControls(found, context);
  return theirs.world || (theirs.track && !ground.track) ? theirs : ground;
}

function placeLike(
  found: FoundControls,
  like: Template,
  tied: Ground | undefined,
  given: LineChoice & CellSizes,
  context: Context,
): Placing {
  if (like.twoDimensional && found.numbering === 'lines' && (given.cdpsPerLine || !isConstant(found.li)))
    return placeLineAmong(found, like, tied, given, context);

  const { name } = like.reader;
  const oneLine = isConstant(like.li);
  const ground = chooseGround(like, tied, context);
  const places = placesOf(like);
  // A stated cell size is the distance between any two CDPs.
  const stations = given.cellX === undefined ? ground.track?.stations : undefined;
  if (found.numbering === 'none' || (found.numbering === 'cdps' && !oneLine && allLocated(found))) {
    placeByCoordinates(found, ground, like, context);
    return { ground, places, stations };
  }
  if (found.numbering === 'cdps' && !oneLine)
    throw new UsageError(`${name} is a 3D survey, but the controls have no in-line numbers`, {
      hint: found.source.picks
        ? 'If their CDPs count through the survey, give @{cdpsPerLine}. Otherwise name their columns with @{columns}.'
        : 'Say where they are with @{map} LinInd=BYTE.',
    });
  if (found.numbering === 'cdps' || like.twoDimensional) found.li.fill(places.li[0]);
  if (isNumberedOtherwise(found, like, ground)) {
    context.note(`the controls' line numbers are not those of ${name}, so their x and y place them`);
    placeByCoordinates(found, ground, like, context);
  } else warnIfAstray(found, ground, context);
  return { ground: fullerGround(ground, found, context), places, stations };
}

/** Gives the controls the line numbers at which they are gridded, which need not be whole. */
export function placeControls(
  found: FoundControls,
  like: Template | undefined,
  given: CellSizes & LineLimits & LineChoice & Pick<Vi3dParameters, 'tie'>,
  context: Context,
): Placing {
  const tied = given.tie.length > 0 ? groundOfTies(given.tie, context) : undefined;
  const apart = like && systemsApart({ name: found.name, crs: found.source.reader?.crs }, like.reader);
  if (apart) context.warn(`${apart}, and no coordinate is converted`);
  return like ? placeLike(found, like, tied, given, context) : { ground: placeAlone(found, tied, given, context) };
}
