import {
  CompletionItem,
  CompletionItemKind,
  type Disposable,
  languages,
  type Position,
  type TextDocument,
} from "vscode";
import { completeSql, maybeSqlTemplate } from "../../kernels/language/sql.js";
import { DEFAULT_NAMESPACE } from "../../lakehouse/names.js";
import { typeName } from "../../lakehouse/schema.js";
import { CELL_LANGUAGE, NOTEBOOK_TYPE, SQL_LANGUAGE } from "../notebook/serializer.js";
import type { Sessions } from "../notebook/sessions.js";
import { maybeCell } from "../notebook/titles.js";
import type { Catalog } from "../project/catalog.js";

const KINDS = {
  table: CompletionItemKind.Struct,
  column: CompletionItemKind.Field,
  schema: CompletionItemKind.Module,
};

/** Table and column names in SQL cells, and in the sql`…` templates of TypeScript cells. */
export function registerSqlLanguage(catalog: Catalog, sessions: Sessions): Disposable[] {
  async function provideCompletionItems(document: TextDocument, position: Position) {
    const whole = { text: document.getText(), offset: document.offsetAt(position) };
    const sql = document.languageId === SQL_LANGUAGE ? whole : maybeSqlTemplate(whole.text, whole.offset);
    const cell = maybeCell(document);
    if (!sql || !cell) return [];
    const { parameters, widgets } = sessions.of(cell.notebook);
    const valueOf = (widget: string) =>
      parameters[widget] ?? widgets.find(({ name }) => name === widget)?.value;
    const defaults: [string, string] = [
      valueOf("catalog") ?? DEFAULT_NAMESPACE.catalog,
      valueOf("schema") ?? DEFAULT_NAMESPACE.schema,
    ];
    const tables = (await catalog.tables()).map(({ name, columns }) => ({
      name,
      columns: columns.map(({ name, type }) => ({ name, type: typeName(type) })),
    }));
    return completeSql(sql.text, sql.offset, tables, defaults).map(({ label, kind, detail, insertText }) =>
      Object.assign(new CompletionItem({ label, description: detail }, KINDS[kind]), {
        insertText: sql === whole ? insertText : insertText.replaceAll("`", "\\`"),
      }),
    );
  }

  const cells = [SQL_LANGUAGE, CELL_LANGUAGE].map((language) => ({ language, notebookType: NOTEBOOK_TYPE }));
  return [languages.registerCompletionItemProvider(cells, { provideCompletionItems }, ".")];
}
