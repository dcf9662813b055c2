import type { ComponentChildren, Ref, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';

interface Props<Value> {
  label: string;
  value: Value | undefined;
  /** What applies while the field is empty. */
  placeholder?: string | undefined;
  /** An empty field gives undefined. */
  onChange: (value: Value | undefined) => void;
}

/** Keeps what is being typed, such as `1.`, although its value would be written otherwise. */
function useTyping(value: string): [shown: string, setTyped: (typed: string | undefined) => void] {
  const [typed, setTyped] = useState<string>();
  return [typed ?? value, setTyped];
}

interface TextProps extends Props<string> {
  suggestions?: readonly string[] | undefined;
  required?: boolean;
}

export function TextField({ label, value = '', suggestions, onChange, ...rest }: TextProps): VNode {
  const [shown, setTyped] = useTyping(value);
  const listId = useId();
  return (
    <>
      <label>
        {label}
        <input
          {...rest}
          value={shown}
          list={suggestions && listId}
          autocapitalize="off"
          autocomplete="off"
          spellcheck={false}
          onInput={({ currentTarget }) => {
            setTyped(currentTarget.value);
            onChange(currentTarget.value || undefined);
          }}
          onBlur={() => {
            setTyped(undefined);
          }}
        />
      </label>
      {suggestions && (
        <datalist id={listId}>
          {suggestions.map((one) => (
            <option key={one} value={one} />
          ))}
        </datalist>
      )}
    </>
  );
}

interface NumberProps extends Props<number> {
  min?: number | undefined;
  max?: number | undefined;
  /** The value is in milliseconds, and the field in seconds. */
  seconds?: boolean | undefined;
}

export function NumberField({ label, value, seconds, onChange, ...rest }: NumberProps): VNode {
  const [shown, setTyped] = useTyping(value === undefined ? '' : String(seconds ? value / 1000 : value));
  return (
    <label class="narrow">
      {label}
      <input
        {...rest}
        type="number"
        step="any"
        value={shown}
        onInput={({ currentTarget: { value: typed, valueAsNumber } }) => {
          setTyped(typed);
          if (!Number.isFinite(valueAsNumber)) onChange(undefined);
          else onChange(seconds ? Math.round(valueAsNumber * 1000) : valueAsNumber);
        }}
        onBlur={() => {
          setTyped(undefined);
        }}
      />
    </label>
  );
}

interface ChoiceProps<Value> extends Props<Value> {
  /** By their names. The first is the daemon's default and gives undefined, so that a request stays short. */
  choices: Readonly<Record<string, Value | undefined>>;
}

export function Choice<Value>({ label, value, choices, onChange }: ChoiceProps<Value>): VNode {
  const names = Object.keys(choices);
  return (
    <label>
      {label}
      <select
        value={names.find((name) => choices[name] === value) ?? names[0]}
        onChange={({ currentTarget }) => {
          onChange(currentTarget.selectedIndex > 0 ? choices[currentTarget.value] : undefined);
        }}
      >
        {names.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </label>
  );
}

export function Check(props: { label: string; value: boolean; onChange: (value: boolean) => void }): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.value}
        onChange={({ currentTarget }) => {
          props.onChange(currentTarget.checked);
        }}
      />
      {props.label}
    </label>
  );
}

interface AreaProps {
  label: string;
  value: string;
  rows: number;
  placeholder?: string;
  boxRef?: Ref<HTMLTextAreaElement>;
  onChange: (value: string) => void;
}

/** Ctrl+Enter submits its form. */
export function TextArea({ label, value, boxRef, onChange, ...rest }: AreaProps): VNode {
  const [shown, setTyped] = useTyping(value);
  return (
    <textarea
      {...rest}
      ref={boxRef}
      aria-label={label}
      value={shown}
      spellcheck={false}
      onInput={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(currentTarget.value);
      }}
      onBlur={() => {
        setTyped(undefined);
      }}
      onKeyDown={({ key, ctrlKey, metaKey, currentTarget: { form } }) => {
        if (key === 'Enter' && (ctrlKey || metaKey))
          form?.querySelector<HTMLElement>('[type=submit]')?.click();
      }}
    />
  );
}

export function Form(props: { class?: string; onSubmit: () => unknown; children: ComponentChildren }): VNode {
  return (
    <form
      class={props.class}
      onSubmit={(event) => {
        event.preventDefault();
        props.onSubmit();
      }}
    >
      {props.children}
    </form>
  );
}
