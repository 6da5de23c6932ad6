// The functions, with the one that most needs a look first.
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { significant } from '../../../core/numbers';
import type { Picks, VelocityFunction } from '../../../core/picks';
import { clamp } from '../../../geophysics/models/model';
import { colourOf } from '../../../plot/colours';
import { formatNumber } from '../../../plot/svg';
import { editedFunction, misfitSize, type GriddedPicks } from '../../shared/gridding';
import type { PickEdits } from '../../shared/protocol';
import { Buttons, Panel, useKeys } from '../controls';
import { misfitScale } from './field-plots';

const LISTED = 300;
const ORDERS = [
  ['misfit', 'Misfit', 'First, the function that its neighbours predict worst'],
  ['quality', 'Quality', 'First, the function that has the weakest pick'],
] as const;
export type ListOrder = (typeof ORDERS)[number][0];

export function weakestPick({
  times,
  qualities = [],
}: VelocityFunction): { time: number; quality: number } | undefined {
  const quality = Math.min(...qualities.filter(Number.isFinite));
  return quality < Infinity ? { time: times[qualities.indexOf(quality)], quality } : undefined;
}

interface ListProps {
  /** With the added functions. */
  picks: Picks;
  gridded: GriddedPicks;
  edits: PickEdits;
  chosen: number;
  by: ListOrder;
  onChoose(nth: number): void;
  onOrder(by: ListOrder): void;
}

export function FunctionList({ picks, gridded, edits, chosen, by, onChoose, onOrder }: ListProps): VNode {
  const { functions, unnumbered, twoDimensional } = picks;
  // The gridding lags behind a function that has just been added, or taken back.
  const misfits = functions.map((_, nth) => gridded.controls.at(nth)?.misfit);
  const weakest = functions.map((_, nth) =>
    by === 'quality' ? weakestPick(editedFunction(picks, edits, nth)) : undefined,
  );
  const need = (nth: number): number =>
    by === 'quality' ? -(weakest[nth]?.quality ?? Number.MAX_VALUE) : misfitSize(misfits[nth]);
  const order = [...functions.keys()].sort((a, b) => need(b) - need(a));
  // A function that is mended falls down the list, and the next is then the one that has taken its place.
  const place = order.indexOf(chosen);
  const placeWhenChosen = useMemo(() => place, [chosen, by]);
  const step = (rows: number) => (): void => {
    const fallen = rows > 0 && edits[chosen] && place > placeWhenChosen;
    onChoose(order[fallen ? placeWhenChosen : clamp(place + rows, 0, order.length - 1)]);
  };
  useKeys({ n: step(1), p: step(-1), ArrowDown: step(1), ArrowUp: step(-1) });
  const row = useRef<HTMLTableRowElement>(null);
  useEffect(() => row.current?.scrollIntoView({ block: 'nearest' }), [chosen]);
  const scale = misfitScale(gridded);
  const columns = unnumbered ? (['x', 'y'] as const) : twoDimensional ? (['di'] as const) : (['li', 'di'] as const);
  const heads = { x: 'X', y: 'Y', li: 'In-line', di: twoDimensional ? 'CDP' : 'Cross-line' };
  const rowOf = (nth: number): VNode => {
    const misfit = misfits[nth];
    const time = (by === 'quality' ? weakest[nth] : misfit)?.time;
    const measure =
      by === 'quality' ? weakest[nth]?.quality : misfit && significant(misfit.picked - misfit.predicted, 4);
    return (
      <tr
        key={nth}
        ref={nth === chosen ? row : undefined}
        class={edits[nth]?.off ? 'off' : ''}
        aria-selected={nth === chosen}
        onClick={() => onChoose(nth)}
      >
        {columns.map((column) => (
          <td>{formatNumber(functions[nth][column] ?? 0)}</td>
        ))}
        <td>
          {measure ?? (edits[nth]?.off && 'off')}{' '}
          {misfit && by === 'misfit' && (
            <i class="swatch" style={{ background: colourOf(scale, misfitSize(misfit)) }} />
          )}
        </td>
        <td>{time !== undefined && formatNumber(time)}</td>
        <td title={edits[nth] && 'Edited'}>{edits[nth] && '•'}</td>
      </tr>
    );
  };
  const graded = functions.some(({ qualities }) => qualities);
  return (
    <Panel
      title="Worst first"
      tools={graded && <Buttons name="Order" value={by} choices={ORDERS} onChange={onOrder} />}
    >
      <div class="scroll" tabIndex={0}>
        <table aria-label="Misfits">
          <thead>
            <tr>
              {columns.map((column) => (
                <th>{heads[column]}</th>
              ))}
              {by === 'quality' ? (
                <th title="The semblance of the weakest pick">Quality</th>
              ) : (
                <th title="The worst pick, less what the other functions predict">Misfit</th>
              )}
              <th>At</th>
              <th />
            </tr>
          </thead>
          <tbody>{order.filter((nth, rank) => rank < LISTED || nth === chosen || edits[nth]).map(rowOf)}</tbody>
        </table>
      </div>
    </Panel>
  );
}
