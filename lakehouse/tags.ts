// Column tags. They live in the Delta schema's column metadata, so they go wherever the table goes.
import type { Column } from "./schema.js";

const KEY = "assay.tags";

export function tagsOf({ metadata }: Column): string[] {
  const tags = metadata[KEY];
  return Array.isArray(tags) ? tags.map(String) : [];
}

export function withTags(column: Column, tags: string[]): Column {
  const { [KEY]: _old, ...metadata } = column.metadata;
  return { ...column, metadata: tags.length > 0 ? { ...metadata, [KEY]: [...new Set(tags)] } : metadata };
}

/** Whether a column is tagged as personal data, which is masked wherever it is displayed. */
export function isPersonal(column: Column): boolean {
  return tagsOf(column).some((tag) => /^(personal|pii)(=(?!false$)|$)/i.test(tag));
}
