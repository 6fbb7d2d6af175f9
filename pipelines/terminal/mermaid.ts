export interface Flowchart {
  nodes: string[];
  edges: { from: string; to: string; label?: string }[];
}

export function formatMermaid({ nodes, edges }: Flowchart): string {
  const ids = new Map(nodes.map((name, i) => [name, `n${i}`]));
  const quote = (text: string) =>
    `"${text.replace(/["#<>&`|\p{Cc}]/gu, (character) => `#${character.charCodeAt(0)};`)}"`;
  return [
    "flowchart LR",
    ...[...ids].map(([name, id]) => `  ${id}[${quote(name)}]`),
    ...edges.map(
      ({ from, to, label }) =>
        `  ${ids.get(from) ?? ""} -->${label ? `|${quote(label)}|` : ""} ${ids.get(to) ?? ""}`,
    ),
  ].join("\n");
}
