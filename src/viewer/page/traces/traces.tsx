// The Traces job: one cut at a time, with its base map and a trace's header.
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Domain } from '../../../core/axis';
import { indexAt, lastIndex, rangeTo, toWorld, type LineRange } from '../../../core/grid';
import { dropFloatNoise } from '../../../core/numbers';
import { clamp } from '../../../geophysics/models/model';
import { horizonColour } from '../../../plot/horizon-marks';
import { labelledAxis } from '../../../plot/labels';
import type { CutData, CutKind, CutWindow, FileOutline, TracesJob } from '../../shared/protocol';
import { addressOf, useAnswer } from '../ask';
import { Buttons, Menu, NumberBox, NumberField, Panel, Readout, sampleText, Slider } from '../controls';
import { shortName, useKeys, valueUnit, Waiting, type ReadoutItem } from '../controls';
import { useKept } from '../edits';
import { cellNear, type RasterCell } from '../raster';
import { BaseMap, type Spot } from './base-map';
import { CutPlot, type Layers } from './cut-plot';
import { HeaderPanel } from './header-panel';
import { FIRST_DISPLAY, isField, type Display, type TraceView } from './display';

const VIEWS = [
  ['grey', 'Grey', 'Grey (g)'],
  ['wiggle', 'Wiggle', 'Wiggles (w)'],
  ['velocity', 'Velocity', 'Velocity colours (v)'],
] as const;
const BALANCES = [
  ['none', 'None'],
  ['squared', 't²'],
  ['agc', 'AGC'],
] as const;
const DOMAINS = [
  ['time', 'Time, assumed'],
  ['depth', 'Depth'],
] as const;
/** Up to here each trace of a gather has room for its own line. */
const FEW_TRACES = 72;
const FIRST_WINDOWS = { section: { columns: 1200, rows: 1600 }, slice: { columns: 500, rows: 500 } };

function cutChoices({ grid, records }: FileOutline): [CutKind, string, string][] {
  const byRecord: [CutKind, string, string][] = [['record', 'Record', 'One record (r)']];
  if (grid && grid.li.count > 1) {
    return [
      ['inline', 'In-line', 'One in-line (i)'],
      ['crossline', 'Cross-line', 'One cross-line (x)'],
      ['slice', 'Slice', 'One time or depth (s)'],
      ...byRecord,
    ];
  }
  if (grid) return [['inline', 'Line', 'The line, by CDP (i)'], ...byRecord];
  return records > 1 ? [...byRecord, ['all', 'All traces', 'The whole file (a)']] : byRecord;
}

const snapped = (range: LineRange, value: number): number =>
  dropFloatNoise(indexAt(range, clamp(Math.round((value - range.first) / range.step), 0, range.count - 1)));

function spotOf({ places }: CutData, { column, x: di, y: li }: RasterCell, { grid }: FileOutline): Spot {
  if (places) return { li: places.li[column], di: places.di[column], x: places.x[column], y: places.y[column] };
  const [x, y] = grid?.world ? toWorld(grid.world, li, di).map((value) => Math.round(value * 10) / 10) : [0, 0];
  return { li, di, x, y };
}

function readingsAt(job: TracesJob, survey: FileOutline, data: CutData, cell: RasterCell): ReadoutItem[] {
  const { places, cut } = data;
  const { column, index } = cell;
  const { li, di, x, y } = spotOf(data, cell, survey);
  const { name, unit, step } = labelledAxis(job);
  const numbered = !job.surface?.unnumbered;
  const inLines = survey.grid ? survey.grid.li.count > 1 : li > 1;
  const located = x !== 0 || y !== 0;
  const byRecord = cut.kind === 'record' || cut.kind === 'all';
  // A trace with a delay of its own has its samples between those of the picture.
  const start = places?.start[column] ?? NaN;
  const level = Number.isNaN(start) ? cell.y : start + step * Math.round((cell.y - start) / step);
  return [
    ['Record', cut.kind === 'record' ? cut.at : undefined],
    [job.recordKey ?? '', byRecord ? places?.record[column] : undefined],
    ['Trace', byRecord ? cell.x : undefined],
    ['In-line', numbered && inLines ? li : undefined],
    [inLines ? 'Cross-line' : 'CDP', numbered && (inLines || di) ? di : undefined],
    ['Offset', places?.offset[column] || undefined],
    ['X', located ? x : undefined],
    ['Y', located ? y : undefined],
    [name, job.surface ? undefined : places ? level : cut.at, unit],
    ['Value', sampleText(cell.value), valueUnit(job)],
    [
      shortName(job.overlay?.name),
      data.overlay && sampleText(data.overlay[index]),
      job.overlay && valueUnit(job.overlay),
    ],
    ...job.horizons.map((horizon, nth): ReadoutItem => [
      shortName(horizon),
      sampleText(data.horizons[nth][places ? column : index]),
    ]),
  ];
}

function Surveyed({ job: given, survey }: { job: TracesJob; survey: FileOutline }): VNode {
  const kept = (what: string): string => `${what} ${location.search}`;
  const [domain, setDomain] = useKept<Domain>(kept('domain'), 'time');
  const assumed = !given.surface && !given.axis.domain && Boolean(given.axis.step);
  const job = assumed && domain === 'depth' ? { ...given, axis: { ...given.axis, domain } } : given;
  const { grid, opening } = survey;
  const axis = labelledAxis(job);
  const one = rangeTo(1, 1, 1);
  const ranges: Record<CutKind, LineRange> = {
    record: rangeTo(1, survey.records, 1),
    all: one,
    inline: grid?.li ?? one,
    crossline: grid?.di ?? one,
    slice: { first: axis.start, step: axis.step, count: job.axis.count },
  };
  const middle = (of: CutKind): number => dropFloatNoise(indexAt(ranges[of], ranges[of].count >> 1));
  const [kind, setKind] = useKept(kept('cut'), opening.kind);
  const [positions, setPositions] = useKept<Record<CutKind, number>>(kept('positions'), {
    ...{ record: 1, all: 1, inline: middle('inline'), crossline: middle('crossline'), slice: middle('slice') },
    [opening.kind]: opening.kind === 'slice' && !job.surface ? snapped(ranges.slice, opening.at) : opening.at,
  });
  const [framed, setFramed] = useState<{ kind?: CutKind; window: CutWindow }>();
  const [display, setDisplay] = useKept(kept('display'), FIRST_DISPLAY);
  const [layers, setLayers] = useState<Layers>({ opacity: 0.5, hidden: [] });
  const [pointed, setPointed] = useState<number[]>();
  const [marked, setMarked] = useState<number>();

  const window: CutWindow = framed?.kind === kind ? framed.window : FIRST_WINDOWS[kind === 'slice' ? kind : 'section'];
  const zoomed = window.left !== undefined;
  const asked = useAnswer<CutData>(addressOf('/cut', { kind, at: positions[kind], ...window }), zoomed ? 40 : 0);
  const data = asked.result;
  const field = useMemo(() => data && isField(data.values, job), [data !== undefined]);
  const few = !grid && data !== undefined && data.whole.across.count <= FEW_TRACES;
  const wanted = display.view ?? (field ? 'velocity' : few ? 'wiggle' : 'grey');
  const view = wanted === 'wiggle' && data?.cut.kind === 'slice' ? 'grey' : wanted;

  const choices = job.surface ? [] : cutChoices(survey);
  const range = ranges[kind];
  const goTo = (to: Partial<typeof positions>): void => setPositions((old) => ({ ...old, ...to }));
  const step = (by: number): void =>
    setPositions((old) => ({ ...old, [kind]: snapped(range, old[kind] + by * range.step) }));
  const goToLines = (li: number, di: number): void =>
    goTo({ inline: snapped(ranges.inline, li), crossline: snapped(ranges.crossline, di) });
  const change = (to: Partial<Display>): void => setDisplay({ ...display, ...to });
  const setColourLimit = (end: 'min' | 'max', value: number): string | void => {
    const { min = -Infinity, max = Infinity } = end === 'min' ? { ...display, min: value } : { ...display, max: value };
    return min < max
      ? change({ [end]: value })
      : `The colours run from a lower value to a higher, not ${min} to ${max}.`;
  };
  const offer = (to: CutKind) => (): unknown => choices.some(([each]) => each === to) && setKind(to);
  const show = (to: TraceView) => (): void => change({ view: to });
  useKeys({
    ...{ ArrowLeft: () => step(-1), ArrowRight: () => step(1), PageUp: () => step(-10), PageDown: () => step(10) },
    ...{ i: offer('inline'), x: offer('crossline'), s: offer('slice'), r: offer('record'), a: offer('all') },
    ...{ g: show('grey'), w: show('wiggle'), v: show('velocity') },
    '[': () => change({ decibels: display.decibels - 3 }),
    ']': () => change({ decibels: display.decibels + 3 }),
  });

  const cell = data && pointed && cellNear(data, pointed);
  const choose = (chosen: RasterCell): void => {
    if (!data || job.surface) return;
    const trace = data.traces[data.places ? chosen.column : chosen.index];
    if (trace < 0) return;
    setMarked(trace);
    // The other cuts then pass through the same place.
    const { li, di } = spotOf(data, chosen, survey);
    if (grid && li && di) goToLines(li, di);
    if (data.places) goTo({ slice: snapped(ranges.slice, chosen.y) });
  };
  const cutName = choices.find(([each]) => each === kind)?.[1] ?? 'Cut';

  return (
    <div class="job traces" aria-busy={asked.waiting}>
      <div class="toolbar">
        {choices.length > 1 && <Buttons name="Cut" value={kind} choices={choices} onChange={setKind} />}
        {range.count > 1 && !job.surface && (
          <div class="field">
            <button aria-label="Previous" title="Previous (←)" onClick={() => step(-1)}>
              ‹
            </button>
            <NumberBox name={cutName} value={positions[kind]} onChange={(to) => goTo({ [kind]: snapped(range, to) })} />
            <button aria-label="Next" title="Next (→)" onClick={() => step(1)}>
              ›
            </button>
            <Slider
              name="Position"
              {...{ value: positions[kind], min: range.first, max: lastIndex(range), step: range.step }}
              onChange={(to) => goTo({ [kind]: snapped(range, to) })}
            />
          </div>
        )}
        {assumed && <Menu name="Axis" value={domain} choices={DOMAINS} onChange={setDomain} />}
        <div class="spacer" />
        {!job.surface && <Buttons name="View" value={view} choices={VIEWS} onChange={(to) => change({ view: to })} />}
        {view === 'velocity' ? (
          (['min', 'max'] as const).map((end) => (
            <NumberField
              key={end}
              name={end === 'min' ? 'Colours from' : 'to'}
              value={display[end]}
              placeholder="auto"
              onChange={(value) => setColourLimit(end, value)}
              onClear={() => change({ [end]: undefined })}
            />
          ))
        ) : (
          <>
            <NumberField
              name="Clip"
              unit="%"
              value={display.clip}
              onChange={(clip) => (clip > 0 && clip <= 100 ? change({ clip }) : 'A percentile lies between 0 and 100.')}
            />
            <NumberField
              name="Gain"
              unit="dB"
              value={display.decibels}
              onChange={(to) => change({ decibels: clamp(to, -120, 120) })}
            />
            {kind !== 'slice' && (
              <Menu
                name="Balance"
                value={display.balance}
                choices={BALANCES}
                onChange={(balance) => change({ balance })}
              />
            )}
          </>
        )}
      </div>
      <main class="panel">
        <CutPlot
          {...{ job, grid, data, view, display, layers, marked, zoomed }}
          onWindow={(to) => setFramed({ kind: data?.cut.kind, window: to })}
          onPoint={(to) => setPointed(to && [to.x, to.y])}
          onChoose={choose}
        >
          <Waiting asked={asked} />
        </CutPlot>
      </main>
      {(!job.surface || job.horizons.length > 0) && (
        <aside>
          {!job.surface && (
            <Panel title="Base map" class="base-map">
              <BaseMap
                {...{ survey, data }}
                unit={job.lengthUnit}
                lines={positions}
                spot={data && cell && spotOf(data, cell, survey)}
                onLines={(li, di) => {
                  goToLines(li, di);
                  if (kind !== 'crossline') setKind('inline');
                }}
                onRecord={(record) => {
                  goTo({ record });
                  if (!grid) setKind('record');
                }}
              />
            </Panel>
          )}
          {(job.overlay || job.horizons.length > 0) && <LayerPanel {...{ job, layers }} onChange={setLayers} />}
          {!job.surface && <HeaderPanel trace={marked} text={job.text} />}
        </aside>
      )}
      <Readout readings={data && cell && readingsAt(job, survey, data, cell)} idle={job.facts} />
    </div>
  );
}

function LayerPanel({ job, layers, onChange }: { job: TracesJob; layers: Layers; onChange(to: Layers): void }): VNode {
  const { opacity, hidden } = layers;
  const toggle = (nth: number): void =>
    onChange({ opacity, hidden: hidden.includes(nth) ? hidden.filter((each) => each !== nth) : [...hidden, nth] });
  return (
    <Panel title="Laid over" class="layers">
      {job.overlay && (
        <label class="field">
          <span class="name">{shortName(job.overlay.name)}</span>
          <Slider
            name="Opacity"
            value={opacity}
            min={0}
            max={1}
            step={0.05}
            onChange={(to) => onChange({ hidden, opacity: to })}
          />
        </label>
      )}
      {job.horizons.map((name, nth) => (
        <label class="field" key={nth}>
          <input type="checkbox" checked={!hidden.includes(nth)} onChange={() => toggle(nth)} />
          <i class="key" style={{ borderColor: horizonColour(nth) }} />
          <span class="name">{shortName(name)}</span>
        </label>
      ))}
    </Panel>
  );
}

export function Traces({ job }: { job: TracesJob }): VNode {
  const asked = useAnswer<FileOutline>(addressOf('/survey'));
  if (asked.result) return <Surveyed job={job} survey={asked.result} />;
  return (
    <div class="job" aria-busy={asked.waiting}>
      <Waiting asked={asked} />
    </div>
  );
}
