import type { ComponentChildren } from "preact";

/** Strokes on a grid of 16. */
const ICONS = {
  play: "M4.5 2.5v11l9-5.5z",
  upTo: "M3 3v10l7.5-5zM13.5 3v10",
  from: "M6 3v10l7.5-5zM2.5 3v10",
  stop: "M3.5 3.5h9v9h-9z",
  check: "M3 8.5l3.5 3.5L13 4.5",
  cross: "M4 4l8 8M12 4l-8 8",
  clock: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 4.5V8l2.5 1.5",
  spinner: "M14 8a6 6 0 11-6-6",
  circle: "M8 3a5 5 0 100 10A5 5 0 008 3z",
  blocked: "M8 2a6 6 0 100 12A6 6 0 008 2zM3.8 12.2l8.4-8.4",
  dash: "M4 8h8",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.3v.4",
  refresh: "M13.5 8a5.5 5.5 0 11-1.8-4.1M12.5 1.5v3h-3",
  repair: "M2.5 12l5.3-5.3a3.3 3.3 0 014-4.3L10 4.5 11.5 6l2.1-1.8a3.3 3.3 0 01-4.3 4L4 13.5z",
  table: "M2 3h12v10H2zM2 6.5h12M6 3v10",
  chart: "M2 13.5h12M4 11V7M8 11V3M12 11V6",
  graph: "M1.5 6h4v4h-4zM10.5 2h4v4h-4zM10.5 10h4v4h-4zM5.5 8H8M10.5 4H8v8h2.5",
  file: "M4 2h5l3 3v9H4zM9 2v3h3",
  sliders: "M2 5h12M2 11h12M6 3v4M10.5 9v4",
  filter: "M2.5 3.5h11L9.3 8.5v4l-2.6-1.2V8.5z",
  copy: "M5.5 5.5h8v8h-8zM10.5 3V2.5h-8v8H3",
  download: "M8 2v8M4.5 7L8 10.5 11.5 7M3 13.5h10",
  code: "M5.5 4.5L2 8l3.5 3.5M10.5 4.5L14 8l-3.5 3.5",
  eye: "M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8zM8 6.3a1.7 1.7 0 100 3.4 1.7 1.7 0 000-3.4z",
  lock: "M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 015 0v2.5",
  info: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 7.5V11M8 5v.4",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  previous: "M10 3.5L5.5 8l4.5 4.5",
  next: "M6 3.5L10.5 8 6 12.5",
  first: "M12 3.5L7.5 8l4.5 4.5M4 3.5v9",
  last: "M4 3.5L8.5 8 4 12.5M12 3.5v9",
  plus: "M3.5 8h9M8 3.5v9",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

interface ButtonProps {
  icon?: IconName;
  /** The name of a button that shows only its icon. */
  label?: string;
  primary?: boolean;
  pressed?: boolean;
  disabled?: boolean;
  tabIndex?: number;
  onClick: () => unknown;
  children?: ComponentChildren;
}

export function Button({ icon, label, primary, pressed, onClick, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      class={primary ? "button primary" : "button"}
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      onClick={(event) => {
        event.stopPropagation();
        onClick();
      }}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface SelectProps<T> {
  label: string;
  value: T;
  options: (readonly [T, string])[];
  onChange: (value: T) => void;
}

export function Select<T>({ label, value, options, onChange }: SelectProps<T>) {
  return (
    <label class="field">
      <span>{label}</span>
      <select
        aria-label={label}
        onChange={({ currentTarget }) => {
          const option = options[currentTarget.selectedIndex];
          if (option) onChange(option[0]);
        }}
      >
        {options.map(([option, text]) => (
          <option selected={option === value}>{text}</option>
        ))}
      </select>
    </label>
  );
}

export function Problem({ message }: { message?: string }) {
  if (!message) return null;
  return (
    <p class="problem" role="alert">
      <Icon name="warning" />
      <span>{message}</span>
    </p>
  );
}
