// The small parts that the three jobs share.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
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

/** Takes effect on Enter, or on leaving it. */
export function NumberBox({ name, value, placeholder, disabled, onChange, onClear, onFocus }: NumberProps): VNode {
  const [typed, setTyped] = useState<string>();
  const commit = (input: HTMLInputElement): void => {
    if (typed === undefined) return;
    const number = parseNumber(input.value.trim());
    const cleared = input.value.trim() === '' && onClear;
    const refusal = cleared ? onClear() : number === undefined ? 'Type a number.' : onChange(number);
    input.setCustomValidity(refusal ?? '');
    if (refusal) input.reportValidity();
    setTyped(undefined);
  };
  return (
    <input
      class="number"
      inputMode="decimal"
      aria-label={name}
      value={typed ?? (value === undefined ? '' : String(dropFloatNoise(value)))}
      {...{ placeholder, disabled }}
      onFocus={({ currentTarget }) => {
        currentTarget.select();
        onFocus?.();
      }}
      onInput={({ currentTarget }) => {
        currentTarget.setCustomValidity('');
        setTyped(currentTarget.value);
      }}
      onBlur={({ currentTarget }) => commit(currentTarget)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter') commit(currentTarget);
        if (key !== 'Escape') return;
        setTyped(undefined);
        currentTarget.closest('.job')?.querySelector('canvas')?.focus();
      }}
    />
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
      {progress && <progress value={progress.share} />}
      <button onClick={fault ? asked.retry : asked.cancel}>{fault ? 'Try again' : 'Cancel'}</button>
    </div>
  );
}

/** Keys of the whole job, such as `Ctrl+z`. A field keeps those that it needs for typing. */
export function useKeys(actions: Readonly<Record<string, () => unknown>>): void {
  const latest = useRef(actions);
  useLayoutEffect(() => void (latest.current = actions));
  useEffect(() => {
    const listen = (event: KeyboardEvent): void => {
      const command = event.ctrlKey || event.metaKey;
      const key = command ? `Ctrl+${event.shiftKey ? 'Shift+' : ''}${event.key.toLowerCase()}` : event.key;
      const target = event.target as HTMLElement;
      const typing = target.matches('select, input:not([type=checkbox], [type=range])') && !command;
      const sliding = target.matches('[type=range]') && /^(Arrow|Page)/.test(key);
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
