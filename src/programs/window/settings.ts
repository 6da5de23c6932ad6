// What a window keeps.
import type { Context } from '../../core/context';
import { UsageError } from '../../core/errors';
import type { Footprint } from '../../core/grid';
import { parseNumber } from '../../core/numbers';
import type { ParameterTable, Values } from '../../core/parameters';
import type { Outline } from '../../formats/outline';
import { checkSystems, extentOf } from '../../services/meeting';
import { SURFACE_PARAMETERS } from '../../services/surfaces';
import type { TraceParameters } from '../../streams/trace-context';

export const WINDOW_PARAMETERS = {
  inline: { type: 'text' },
  crossline: { type: 'text' },
  cdp: { type: 'text' },
  records: { type: 'text' },
  traces: { type: 'text' },
  z: { type: 'text' },
  where: { type: 'text' },
  ...SURFACE_PARAMETERS,
} as const satisfies ParameterTable;

export type WindowParameters = Partial<Values<typeof WINDOW_PARAMETERS>> & TraceParameters;

const SPAN_KEYS = ['inline', 'crossline', 'cdp', 'records', 'traces', 'z'] as const;
type SpanKey = (typeof SPAN_KEYS)[number];

/** Both ends are kept. An open one is infinite. */
export interface Span {
  first: number;
  last: number;
  step?: number;
}

export interface Window extends Partial<Record<SpanKey, Span>> {
  where?: string;
  outline?: Outline;
}

function parseSpan(key: SpanKey, typed: string): Span {
  const refuse = (must: string, hint: string): never => {
    throw new UsageError(`@{${key}} ${must}, not "${typed}"`, { hint });
  };
  const parts = typed.split(':').map((part) => (part.trim() === '' ? undefined : (parseNumber(part) ?? NaN)));
  const [first = -Infinity, last = Infinity, step] = parts.length === 1 ? [parts[0] ?? NaN, parts[0]] : parts;
  if (parts.length > 3 || [first, last, step].some(Number.isNaN))
    refuse('must be FIRST:LAST or FIRST:LAST:STEP', 'Write 100:200, 100:200:2, 100: or :200, or one number.');
  if (last < first) refuse('must rise', `Write ${last}:${first}. The traces keep the order that they have.`);
  if (step !== undefined && step <= 0) refuse('must have a step above 0', 'Leave the step out to keep all.');
  if (key !== 'z' && !parts.every((part) => Number.isSafeInteger(part ?? 0)))
    refuse('must have whole numbers', 'Write 100:200 or 100:200:2.');
  if ((key === 'records' || key === 'traces') && (parts[0] ?? 1) < 1)
    refuse('must count from 1', 'Records, and the traces in each, go by their position.');
  return { first, last, step };
}

export function windowOf(given: WindowParameters, outline: Outline | undefined): Window {
  const spans = SPAN_KEYS.flatMap((key) =>
    given[key] === undefined ? [] : [[key, parseSpan(key, given[key])] as const],
  );
  if (spans.length === 0 && given.where === undefined && !outline)
    throw new UsageError('nothing says what to keep', {
      hint: 'Give @{inline}, @{crossline}, @{cdp}, @{records}, @{traces}, @{z}, @{where} or @{polygon}.',
    });
  return { ...Object.fromEntries(spans), where: given.where, outline };
}

/** The test for whole numbers. A step with no first number counts from the lowest that there is. */
export function within(span: Span | undefined, lowest: () => number): (number: number) => boolean {
  if (!span) return () => true;
  const { first, last, step = 1 } = span;
  const origin = Number.isFinite(first) ? first : step === 1 ? 0 : lowest();
  return (number) => number >= first && number <= last && (number - origin) % step === 0;
}

export function checkOutline({ outline }: Window, input: Footprint): void {
  if (!outline) return;
  checkSystems(outline.footprint, input);
  if (input.places.some(({ x }) => !Number.isNaN(x)) || input.partial) return;
  throw new UsageError('it has no coordinates, so @{polygon} cannot be laid on it', {
    where: input.name,
    hint: 'Give @{tie} three times.',
  });
}

/** `more` tells what else the input has. */
export function nothingKept({ outline }: Window, input: Footprint, context: Context, more: string = ''): UsageError {
  const flags = [...SPAN_KEYS, 'where'].flatMap((key) => (key in context.report.parameters ? `@{${key}}` : []));
  const extents = [extentOf(input) + more, ...(outline ? [extentOf(outline.footprint)] : [])];
  return new UsageError(
    `nothing in ${input.name} passes ${[...flags, ...(outline ? ['@{polygon}'] : [])].join(' and ')}`,
    {
      hint: `${extents.join('; ')}.`,
    },
  );
}
