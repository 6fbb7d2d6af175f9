// The one place where text becomes part of a statement in the portable dialect, which is Spark SQL's.

export function quoteIdentifier(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

const escapes: Record<string, string> = { "\\": "\\\\", "'": "\\'", "\0": "\\u0000", $: "\\u0024" };

/** `${` is escaped too, because Spark substitutes `${name}` even inside a string. */
export function quoteString(text: string): string {
  return `'${text.replace(/[\\'\0]|\$(?=\{)/g, (character) => escapes[character] ?? character)}'`;
}
