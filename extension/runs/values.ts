import { QuickPickItemKind, window } from "vscode";

export interface Setting {
  name: string;
  label?: string;
  value: string;
  defaultValue: string;
  choices?: string[];
}

/** Asks for one value: from a list if it has choices. */
export function askValue({
  name,
  label = name,
  value,
  defaultValue,
  choices,
}: Setting): Thenable<string | undefined> {
  if (choices) return window.showQuickPick(choices, { title: label, placeHolder: `Now ${value}` });
  return window.showInputBox({ title: label, value, prompt: `Default: ${defaultValue || "empty"}.` });
}

/** Lists the settings for editing until the user confirms, and gives those that differ from their defaults. */
export async function askValues(
  title: string,
  confirm: string,
  settings: Setting[],
): Promise<Record<string, string> | undefined> {
  const changed = settings.filter(({ value, defaultValue }) => value !== defaultValue);
  const done = { label: confirm };
  const reset = { label: "$(discard) Reset to defaults" };
  const items = settings.map((setting) => ({
    label: setting.name,
    description: `${setting.value || "empty"}${changed.includes(setting) ? "  $(edit)" : ""}`,
  }));
  const separator = { label: "", kind: QuickPickItemKind.Separator };
  const chosen = await window.showQuickPick(
    [done, ...(changed.length > 0 ? [reset] : []), separator, ...items],
    {
      title,
      placeHolder: "Pick a parameter to change it",
    },
  );
  if (chosen === done) return Object.fromEntries(changed.map(({ name, value }) => [name, value]));
  if (chosen === reset)
    return askValues(
      title,
      confirm,
      settings.map((each) => ({ ...each, value: each.defaultValue })),
    );
  const setting = settings.find(({ name }) => name === chosen?.label);
  if (!setting) return undefined;
  const value = (await askValue(setting)) ?? setting.value;
  return askValues(
    title,
    confirm,
    settings.map((each) => (each === setting ? { ...each, value } : each)),
  );
}
