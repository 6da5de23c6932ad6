// The Picks job: find the function that its neighbours disagree with, mend it, and see the field follow.
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { VelocityKind } from '../../../core/axis';
import { significant } from '../../../core/numbers';
import type { Picks } from '../../../core/picks';
import { shellQuote } from '../../../core/text';
import { overallRms } from '../../../geophysics/gridding/misfit';
import { labelledAxis } from '../../../plot/labels';
import { withUnit } from '../../../plot/svg';
import { pickFault } from '../../shared/faults';
import { editedFunction, withAdded, withEdit, type GriddedPicks, type GriddingRequest } from '../../shared/gridding';
import type { Curve, GatherData, ParameterValues, PickEdits, PicksJob, Session } from '../../shared/protocol';
import { addressOf, ask, useAnswer } from '../ask';
import { compute, useComputed } from '../computed';
import { Buttons, Menu, NumberField, Panel, Readout, useKeys, valueUnit, type ReadoutItem } from '../controls';
import { CommandLine, useEdits, useKept } from '../edits';
import { fieldScale } from '../traces/display';
import { ControlMap, FieldPanels } from './field-plots';
import { FunctionEditor } from './function-editor';
import { FunctionList, weakestPick, type ListOrder } from './function-list';
import { GatherPanel } from './gather-plots';
import { queryOf, usePicking } from './picking';

const SIDES = [
  ['gathers', 'Gathers'],
  ['field', 'Field'],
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

function nameOf(picks: Picks, nth: number): string {
  const { li, di, x, y } = picks.functions[nth];
  return picks.unnumbered ? `X ${x}, Y ${y}` : picks.twoDimensional ? `CDP ${di}` : `In-line ${li}, cross-line ${di}`;
}

export function PicksEditor({ session, job }: { session: Session; job: PicksJob }): VNode {
  const [settings, setSettings] = useKept(`settings ${session.id}`, job.parameters);
  type Focus = Pick<GriddingRequest, 'chosen' | 'along' | 'level'>;
  const [focus, setFocus] = useKept<Focus>(`focus ${session.id}`, { along: 'inline' });
  const edits = useEdits(session, job.saved, {
    faultOf: (to) => pickFault(to, job.picks),
    show(from, to) {
      const nth = withAdded(job.picks, to).functions.findIndex(
        (_, at) => JSON.stringify(from[at]) !== JSON.stringify(to[at]),
      );
      if (nth >= 0 && nth !== focus.chosen) setFocus({ along: focus.along, chosen: nth });
    },
  });
  const picks = withAdded(job.picks, edits.content);
  const [by, setOrder] = useKept<ListOrder>(`order ${session.id}`, 'misfit');
  const [side, setSide] = useKept<(typeof SIDES)[number][0]>(`side ${session.id}`, job.gathers ? 'gathers' : 'field');
  // An undo may take away the function that is chosen.
  const wanted = focus.chosen === undefined ? undefined : Math.min(focus.chosen, picks.functions.length - 1);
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
  const {
    result: gridded,
    fault,
    waiting,
  } = useComputed({ edits: edits.content, parameters, ...focus, chosen: wanted }, work);
  // The worst function stays chosen while it is mended, although another then takes its place in the list.
  useEffect(() => {
    if (gridded && !waiting && (focus.chosen === undefined || focus.level === undefined))
      setFocus({ ...focus, chosen: focus.chosen ?? gridded.chosen, level: gridded.level });
  }, [gridded, waiting]);

  // The gridding lags behind a choice, and an edit must not.
  const chosen = wanted ?? gridded?.chosen ?? 0;
  const curve = editedFunction(picks, edits.content, chosen);
  const off = edits.content[chosen]?.off ?? false;
  const edited = (to: Curve, isOff?: boolean): PickEdits => withEdit(job.picks, edits.content, chosen, to, isOff);
  const last = !off && Object.values(edits.content).filter((each) => each.off).length === picks.functions.length - 1;
  const toggle = (): unknown => gridded && !last && edits.change(edited(curve, !off));
  const onChoose = (nth: number): void => setFocus((now) => ({ along: now.along, chosen: nth }));
  const gathers = useAnswer<GatherData>(job.gathers && gridded && addressOf('/gathers', queryOf(curve)));
  const picking = usePicking(job.picks, edits, onChoose);
  const pickAgain = (): void => picking.pickAgain(chosen);
  useKeys({ o: toggle, ...(job.gathers && { v: pickAgain }) });
  const busy = waiting || gathers.waiting || picking.waiting;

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
      <span class="muted working">Working…</span>
      <div class="spacer" />
      {job.gathers && (
        <>
          <button title="Pick this place as velan does (v)" disabled={!gridded} onClick={pickAgain}>
            Pick automatically
          </button>
          <Buttons name="Beside the curves" value={side} choices={SIDES} onChange={setSide} />
        </>
      )}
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
  const onLevel = (to: number): void => setFocus({ ...focus, level: to });
  const field = { gridded, level, inline, onChoose, onRead: setReadings };
  const radius = parameters.radius === 'auto' ? gridded.parameters.radius : parameters.radius;
  const { label } = fieldScale(gridded.section.values.subarray(0, gridded.section.down.count), gridded.description);
  return (
    <div class="job picks" aria-busy={busy} data-gathers={job.gathers !== undefined}>
      {toolbar}
      <div class="stack">
        <Panel title={flat ? 'Controls along the line' : 'Base map'}>
          <ControlMap {...field} onAdd={job.gathers ? picking.add : undefined} />
        </Panel>
        <FunctionList {...{ picks, gridded, chosen, by, onChoose }} edits={edits.content} onOrder={setOrder} />
      </div>
      <Panel
        title={nameOf(picks, chosen)}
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
          gathers={gathers.waiting ? undefined : gathers.result}
          worst={(by === 'quality' ? weakestPick(picks.functions[chosen]) : gridded.controls.at(chosen)?.misfit)?.time}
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
      {side === 'gathers' ? (
        <GatherPanel
          {...{ curve, onLevel }}
          asked={gathers}
          level={gridded.level}
          unit={gridded.description.lengthUnit}
          onRead={setReadings}
        />
      ) : (
        <FieldPanels {...field} onLevel={onLevel} onAlong={(along) => setFocus({ ...focus, along })} />
      )}
      <CommandLine command={commandFor(job, { ...parameters, radius })} caption={edits.caption} />
      <Readout readings={readings} idle="" />
    </div>
  );
}
