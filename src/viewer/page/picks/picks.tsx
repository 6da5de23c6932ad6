// The Picks job: find the function that its neighbours disagree with, mend it, and see the field follow.
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { VelocityKind } from '../../../core/axis';
import { significant } from '../../../core/numbers';
import { shellQuote } from '../../../core/text';
import { clamp } from '../../../geophysics/models/model';
import { overallRms } from '../../../geophysics/gridding/misfit';
import { colourOf } from '../../../plot/colours';
import { labelledAxis } from '../../../plot/labels';
import { formatNumber, withUnit } from '../../../plot/svg';
import { pickFault } from '../../shared/faults';
import { editedFunction, misfitSize, type GriddedPicks, type GriddingRequest } from '../../shared/gridding';
import type { ParameterValues, PickEdits, PicksJob, Session } from '../../shared/protocol';
import { addressOf, ask } from '../ask';
import { compute, useComputed } from '../computed';
import { Buttons, Menu, NumberField, Panel, Readout, useKeys, valueUnit, type ReadoutItem } from '../controls';
import { CommandLine, useEdits, useKept } from '../edits';
import { fieldScale } from '../traces/display';
import { ControlMap, misfitScale, SectionPlot, SlicePlot } from './field-plots';
import { FunctionEditor, type Curve } from './function-editor';

const LISTED = 300;
const DIRECTIONS = [
  ['inline', 'In-line'],
  ['crossline', 'Cross-line'],
] as const;
const HINT = 'Drag a pick, or double-click to add one.';

function commandFor({ command, flags }: PicksJob, parameters: Readonly<Record<string, unknown>>): string {
  const words = Object.entries(flags).flatMap(([key, flag]) =>
    [parameters[key] ?? []].flat().flatMap((value) => {
      if (typeof value === 'boolean') return value ? flag : [];
      return `${flag} ${shellQuote(String(value))}`;
    }),
  );
  return [command, ...words].join(' ');
}

/** Without the parameters that this kernel has no use for. A weighting needs a radius, so it gets one. */
function forKernel({ kernels, picks }: PicksJob, settings: ParameterValues): ParameterValues {
  const kernel = kernels.find(({ name }) => name === settings.kernel);
  const weighting = kernel?.role === 'weighting';
  return {
    ...settings,
    radius: weighting ? (settings.radius ?? (picks.grid?.radius ? undefined : 'auto')) : undefined,
    exponent: kernel?.usesExponent ? settings.exponent : undefined,
  };
}

function nameOf({ picks }: PicksJob, nth: number): string {
  const { li, di, x, y } = picks.functions[nth];
  return picks.unnumbered ? `X ${x}, Y ${y}` : picks.twoDimensional ? `CDP ${di}` : `In-line ${li}, cross-line ${di}`;
}

interface ListProps {
  job: PicksJob;
  gridded: GriddedPicks;
  edits: PickEdits;
  chosen: number;
  onChoose(nth: number): void;
}

function WorstFirst({ job, gridded, edits, chosen, onChoose }: ListProps): VNode {
  const { controls } = gridded;
  const { functions, unnumbered, twoDimensional } = job.picks;
  const order = [...controls.keys()].sort((a, b) => misfitSize(controls[b].misfit) - misfitSize(controls[a].misfit));
  // A function that is mended falls down the list, and the next is then the one that has taken its place.
  const place = order.indexOf(chosen);
  const placeWhenChosen = useMemo(() => place, [chosen]);
  const step = (by: number) => (): void => {
    const fallen = by > 0 && edits[chosen] && place > placeWhenChosen;
    onChoose(order[fallen ? placeWhenChosen : clamp(place + by, 0, order.length - 1)]);
  };
  useKeys({ n: step(1), p: step(-1), ArrowDown: step(1), ArrowUp: step(-1) });
  const row = useRef<HTMLTableRowElement>(null);
  useEffect(() => row.current?.scrollIntoView({ block: 'nearest' }), [chosen]);
  const scale = misfitScale(gridded);
  const columns = unnumbered ? (['x', 'y'] as const) : twoDimensional ? (['di'] as const) : (['li', 'di'] as const);
  const heads = { x: 'X', y: 'Y', li: 'In-line', di: twoDimensional ? 'CDP' : 'Cross-line' };
  return (
    <div class="scroll" tabIndex={0}>
      <table aria-label="Misfits">
        <thead>
          <tr>
            {columns.map((column) => (
              <th>{heads[column]}</th>
            ))}
            <th title="The worst pick, less what the other functions predict">Misfit</th>
            <th>At</th>
            <th />
          </tr>
        </thead>
        <tbody>
          {order
            .filter((nth, rank) => rank < LISTED || nth === chosen || edits[nth])
            .map((nth) => {
              const { misfit } = controls[nth];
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
                    {misfit ? significant(misfit.picked - misfit.predicted, 4) : edits[nth]?.off && 'off'}{' '}
                    {misfit && <i class="swatch" style={{ background: colourOf(scale, misfitSize(misfit)) }} />}
                  </td>
                  <td>{misfit && formatNumber(misfit.time)}</td>
                  <td title={edits[nth] && 'Edited'}>{edits[nth] && '•'}</td>
                </tr>
              );
            })}
        </tbody>
      </table>
    </div>
  );
}

export function PicksEditor({ session, job }: { session: Session; job: PicksJob }): VNode {
  const { picks } = job;
  const [settings, setSettings] = useKept(`settings ${session.id}`, job.parameters);
  type Focus = Pick<GriddingRequest, 'chosen' | 'along' | 'level'>;
  const [focus, setFocus] = useKept<Focus>(`focus ${session.id}`, { along: 'inline' });
  const edits = useEdits(session, job.saved, {
    faultOf: (to) => pickFault(to, picks),
    show(from, to) {
      const nth = picks.functions.findIndex((_, at) => JSON.stringify(from[at]) !== JSON.stringify(to[at]));
      if (nth >= 0 && nth !== focus.chosen) setFocus({ along: focus.along, chosen: nth });
    },
  });
  const [readings, setReadings] = useState<ReadoutItem[]>();
  const parameters = forKernel(job, settings);
  const kernel = job.kernels.find(({ name }) => name === settings.kernel);

  const sent = useRef(false);
  const work = (gridding: GriddingRequest): Promise<GriddedPicks> => {
    if (kernel?.plugin) return ask(addressOf('/grid'), { body: gridding });
    const first = !sent.current;
    sent.current = true;
    return compute({ gridding, job: first ? job : undefined });
  };
  const { result: gridded, fault, waiting } = useComputed({ edits: edits.content, parameters, ...focus }, work);
  // The worst function stays chosen while it is mended, although another then takes its place in the list.
  useEffect(() => {
    if (gridded && !waiting && (focus.chosen === undefined || focus.level === undefined))
      setFocus({ ...focus, chosen: focus.chosen ?? gridded.chosen, level: gridded.level });
  }, [gridded, waiting]);

  // The gridding lags behind a choice, and an edit must not.
  const chosen = focus.chosen ?? gridded?.chosen ?? 0;
  const curve = editedFunction(picks, edits.content, chosen);
  const off = edits.content[chosen]?.off ?? false;
  const edited = ({ times, velocities }: Curve, isOff: boolean = off): PickEdits => {
    const was = picks.functions[chosen];
    const all = { ...edits.content, [chosen]: { times, velocities, ...(isOff && { off: true }) } };
    if (!isOff && String([times, velocities]) === String([was.times, was.velocities])) delete all[chosen];
    return all;
  };
  const last = !off && Object.values(edits.content).filter((each) => each.off).length === picks.functions.length - 1;
  const toggle = (): unknown => gridded && !last && edits.change(edited(curve, !off));
  useKeys({ o: toggle });

  const number = (key: string, name: string): VNode => (
    <NumberField
      name={name}
      value={typeof settings[key] === 'number' ? settings[key] : undefined}
      placeholder={String(gridded?.parameters[key] ?? '')}
      onChange={(value) => setSettings({ ...settings, [key]: value })}
      onClear={() => setSettings({ ...settings, [key]: undefined })}
    />
  );
  const misfits = gridded?.controls.flatMap(({ misfit }) => misfit ?? []) ?? [];
  const toolbar = (
    <div class="toolbar">
      <Menu
        name="Kernel"
        value={String(settings.kernel)}
        choices={job.kernels.map(({ name, describe }) => [name, name, describe])}
        onChange={(name) => setSettings({ ...settings, kernel: name })}
      />
      {kernel?.role === 'weighting' && number('radius', 'Radius')}
      {kernel?.usesExponent && number('exponent', 'Exponent')}
      {job.parameters.cellX !== undefined && number('cellX', 'Cell x')}
      {job.parameters.cellY !== undefined && number('cellY', 'Cell y')}
      {misfits.length > 0 && (
        <span class="muted">
          RMS misfit <b>{significant(overallRms(misfits), 4)}</b>
        </span>
      )}
      <span class="muted working">Gridding…</span>
      <div class="spacer" />
      {edits.bar}
    </div>
  );
  if (!gridded) {
    return (
      <div class="job picks" aria-busy={waiting}>
        {toolbar}
        {fault && <div class="notice alert">{fault}</div>}
      </div>
    );
  }

  const { name, unit } = labelledAxis(gridded.description);
  const level = { name, unit, label: withUnit(name, unit) };
  const flat = gridded.grid.li.count === 1;
  const inline = focus.along === 'inline' || flat;
  const onChoose = (nth: number): void => setFocus({ along: focus.along, chosen: nth });
  const onLevel = (to: number): void => setFocus({ ...focus, level: to });
  const field = { gridded, level, inline, onChoose, onRead: setReadings };
  const radius = parameters.radius === 'auto' ? gridded.parameters.radius : parameters.radius;
  const { label } = fieldScale(gridded.section.values.subarray(0, gridded.section.down.count), gridded.description);
  return (
    <div class="job picks" aria-busy={waiting}>
      {toolbar}
      <div class="stack">
        <Panel title={flat ? 'Controls along the line' : 'Base map'}>
          <ControlMap {...field} />
        </Panel>
        <Panel title="Worst first">
          <WorstFirst {...{ job, gridded, chosen, onChoose }} edits={edits.content} />
        </Panel>
      </div>
      <Panel
        title={nameOf(job, chosen)}
        tools={
          <label class="field" title="A function that is off is neither gridded nor saved (o)">
            <input type="checkbox" checked={!off} disabled={last} onChange={toggle} /> Use this function
          </label>
        }
      >
        <FunctionEditor
          {...{ curve, onLevel }}
          subject={chosen}
          alerts={[fault, ...gridded.warnings]}
          notes={[...(kernel?.role === 'weighting' ? [] : gridded.notes), HINT]}
          kind={
            {
              type: settings.inputType ?? picks.type ?? 'rms',
              domain: settings.inputDomain ?? picks.domain ?? 'time',
            } as VelocityKind
          }
          labels={{ velocity: label, level: level.label }}
          prediction={gridded.chosen === chosen ? gridded.prediction : undefined}
          worst={gridded.controls[chosen].misfit?.time}
          level={gridded.level}
          onChange={(to) => edits.change(edited(to))}
          onDrag={(to) => edits.drag(edited(to))}
          onDrop={edits.drop}
          onPoint={(place) =>
            setReadings(
              place && [
                [name, significant(place[1], 4), unit],
                ['Velocity', significant(place[0], 4), valueUnit(gridded.description)],
              ],
            )
          }
        />
      </Panel>
      <div class="stack">
        {!flat && (
          <Panel title="Slice" tools={<NumberField {...{ name, unit }} value={gridded.level} onChange={onLevel} />}>
            <SlicePlot {...field} />
          </Panel>
        )}
        <Panel
          title={flat ? 'Section' : `${inline ? 'In-line' : 'Cross-line'} ${gridded.line}`}
          tools={
            !flat && (
              <Buttons
                name="Section"
                value={focus.along}
                choices={DIRECTIONS}
                onChange={(along) => setFocus({ ...focus, along })}
              />
            )
          }
        >
          <SectionPlot {...field} onLevel={onLevel} />
        </Panel>
      </div>
      <CommandLine command={commandFor(job, { ...parameters, radius })} caption={edits.caption} />
      <Readout readings={readings} idle="" />
    </div>
  );
}
