// The small parts that the three jobs share.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Description } from '../../core/axis';
import { dropFloatNoise, parseNumber, shortestFloat32 } from '../../core/numbers';
import type { Asked } from './ask';

interface NumberProps {
  name: string;
  value: number | undefined;
  /** Shown when there is no value. A field that has one may be emptied. */
  placeholder?: string;
  disabled?: boolean;
  /** Gives the reason, if it refuses the value. */
  onChange(value: number): string | void;
  onClear?(): void;
  onFocus?(): void;
}

/** Sent to the window when a box gains or loses text that has not taken effect yet. */
export const TYPING = 'typing';
let untaken = 0;
export const isTyping = (): boolean => untaken > 0;

interface TextProps extends Omit<NumberProps, 'value' | 'onChange' | 'onClear'> {
  value: string;
  numeric?: boolean;
  /** Gives the reason, if it refuses the text. */
  onChange(text: string): string | void;
}

/** Takes effect on Enter, or on leaving it. */
export function TextBox({ name, value, numeric, placeholder, disabled, onChange, onFocus }: TextProps): VNode {
  const [typed, setTyped] = useState<string>();
  useLayoutEffect(() => {
    if (typed === undefined) return undefined;
    const count = (by: number): void => {
      untaken += by;
      dispatchEvent(new Event(TYPING));
    };
    count(1);
    return () => count(-1);
  }, [typed === undefined]);
  const commit = (input: HTMLInputElement): void => {
    const refusal = typed === undefined ? undefined : onChange(input.value.trim());
    input.setCustomValidity(refusal ?? '');
    if (refusal) input.reportValidity();
    setTyped(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const input = event.currentTarget as HTMLInputElement;
    if (event.key === 'Enter') commit(input);
    const undoesTypo = keyOf(event) === 'Ctrl+z' && (typed !== undefined || input.validationMessage !== '');
    if (!undoesTypo && event.key !== 'Escape') return;
    event.preventDefault();
    event.stopPropagation();
    input.setCustomValidity('');
    // Leaving the box commits what it holds, before it is drawn again.
    input.value = value;
    setTyped(undefined);
    if (!undoesTypo) input.closest('.job')?.querySelector('canvas')?.focus();
  };
  return (
    <input
      class={numeric ? 'number' : undefined}
      inputMode={numeric ? 'decimal' : undefined}
      aria-label={name}
      value={typed ?? value}
      {...{ placeholder, disabled, onKeyDown }}
      onFocus={({ currentTarget }) => {
        currentTarget.select();
        onFocus?.();
      }}
      onInput={({ currentTarget }) => {
        currentTarget.setCustomValidity('');
        setTyped(currentTarget.value);
      }}
      onBlur={({ currentTarget }) => commit(currentTarget)}
    />
  );
}

export function NumberBox({ value, onChange, onClear, ...props }: NumberProps): VNode {
  const take = (text: string): string | void => {
    if (text === '' && onClear) return onClear();
    const number = parseNumber(text);
    return number === undefined ? 'Type a number.' : onChange(number);
  };
  return (
    <TextBox {...props} numeric value={value === undefined ? '' : String(dropFloatNoise(value))} onChange={take} />
  );
}

export function NumberField({ unit, ...props }: NumberProps & { unit?: string }): VNode {
  return (
    <label class="field">
      <span>{props.name}</span>
      <NumberBox {...props} />
      {unit && <span>{unit}</span>}
    </label>
  );
}

interface ChoiceProps<Value> {
  name: string;
  value: Value;
  choices: readonly (readonly [value: Value, label: string, hint?: string])[];
  onChange(value: NoInfer<Value>): void;
}

export function Buttons<Value extends string>({ name, value, choices, onChange }: ChoiceProps<Value>): VNode {
  return (
    <div class="buttons" role="group" aria-label={name}>
      {choices.map(([choice, label, hint]) => (
        <button key={choice} aria-pressed={choice === value} title={hint} onClick={() => onChange(choice)}>
          {label}
        </button>
      ))}
    </div>
  );
}

export function Menu<Value extends string>({ name, value, choices, onChange }: ChoiceProps<Value>): VNode {
  return (
    <label class="field">
      <span>{name}</span>
      <select aria-label={name} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}>
        {choices.map(([choice, label, hint]) => (
          <option key={choice} value={choice} title={hint}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

interface SliderProps {
  name: string;
  value: number;
  min: number;
  max: number;
  step: number;
  onChange(value: number): void;
}

export function Slider({ name, onChange, ...range }: SliderProps): VNode {
  return (
    <input
      type="range"
      aria-label={name}
      {...range}
      onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
    />
  );
}

export function Panel(props: {
  title: string;
  class?: string;
  tools?: VNode | false;
  children: ComponentChildren;
}): VNode {
  return (
    <section class={`panel ${props.class ?? ''}`} aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        {props.tools}
      </header>
      {props.children}
    </section>
  );
}

export type ReadoutItem = readonly [name: string, value: number | string | undefined, unit?: string];

/** Without its folder. */
export const shortName = (path: string = ''): string => path.replace(/^.*[/\\]/, '');

/** A sample, with the digits that it really has. */
export const sampleText = (value: number): string => (Number.isNaN(value) ? 'none' : String(shortestFloat32(value)));

/** Of a file's samples, where it states one. */
export function valueUnit({ quantity, lengthUnit }: Description): string | undefined {
  if (quantity.kind === 'map') return quantity.unit;
  return quantity.kind === 'velocity' && lengthUnit ? `${lengthUnit}/s` : undefined;
}

/** The line under the plots. Readings without a value are left out. */
export function Readout({ readings, idle }: { readings: readonly ReadoutItem[] | undefined; idle: string }): VNode {
  const known = readings?.filter(([, value]) => value !== undefined && !Number.isNaN(value));
  return (
    <output class="readout" aria-label="Cursor">
      {known?.map(([name, value, unit]) => (
        <span key={name}>
          {name} <b>{typeof value === 'number' ? dropFloatNoise(value) : value}</b> {unit}{' '}
        </span>
      )) ?? idle}
    </output>
  );
}

/** Over a plot: how far a slow read has got, or why there is no picture. */
export function Waiting({ asked }: { asked: Asked<unknown> }): VNode | null {
  const { progress, fault } = asked;
  useKeys({ Escape: () => progress && asked.cancel() });
  if (!progress && !fault) return null;
  return (
    <div class="notice" role={fault ? 'alert' : 'status'}>
      <span>{fault ?? progress?.stage}</span>
      {progress && (progress.share === undefined ? <progress key="unknown" /> : <progress value={progress.share} />)}
      <button onClick={fault ? asked.retry : asked.cancel}>{fault ? 'Try again' : 'Cancel'}</button>
    </div>
  );
}

const keyOf = ({ ctrlKey, metaKey, shiftKey, key }: KeyboardEvent): string =>
  ctrlKey || metaKey ? `Ctrl+${shiftKey ? 'Shift+' : ''}${key.toLowerCase()}` : key;

/** Keys of the whole job, such as `Ctrl+z`. A field keeps those that it needs for typing. */
export function useKeys(actions: Readonly<Record<string, () => unknown>>): void {
  const latest = useRef(actions);
  useLayoutEffect(() => void (latest.current = actions));
  useEffect(() => {
    const listen = (event: KeyboardEvent): void => {
      const command = event.ctrlKey || event.metaKey;
      const key = keyOf(event);
      const target = event.target as HTMLElement;
      const typing = target.matches('input:not([type=checkbox], [type=range])') && !command;
      const sliding = target.matches('select, [type=range]') && /^(Arrow|Page)/.test(key);
      if (event.altKey || typing || sliding || target.closest('dialog') || !Object.hasOwn(latest.current, key)) return;
      event.preventDefault();
      // Leaving a field makes what was typed in it count, once the page has been drawn again.
      if (command && target.matches('input')) {
        target.blur();
        target.focus();
        setTimeout(() => latest.current[key]());
      } else latest.current[key]();
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  }, []);
}
