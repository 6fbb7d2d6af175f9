import { type State, STATE_LABELS } from "../../run/wording.js";
import { Icon, type IconName } from "../controls.js";

const ICONS: Record<State, IconName> = {
  PENDING: "circle",
  RUNNING: "spinner",
  SUCCESS: "check",
  SUCCESS_WITH_FAILURES: "warning",
  FAILED: "cross",
  TIMEDOUT: "clock",
  CANCELED: "stop",
  UPSTREAM_FAILED: "blocked",
  EXCLUDED: "dash",
  SKIPPED: "dash",
  ABANDONED: "warning",
};

/** A state as a shape, a word and a colour. */
export function StateMark({ state, quiet }: { state: State; quiet?: boolean }) {
  return (
    <span class={`state ${state}`} title={quiet ? STATE_LABELS[state] : undefined}>
      <Icon name={ICONS[state]} />
      {!quiet && <span>{STATE_LABELS[state]}</span>}
    </span>
  );
}
