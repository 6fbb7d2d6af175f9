import { AssayError } from "../error.js";
import type { Session } from "../session.js";
import { Cursor } from "../sql/cursor.js";
import { type Node, print } from "../sql/tree.js";
import { writeTable } from "../tables/write.js";
import type { Rows } from "../values.js";
import { locate } from "../resolve.js";

export async function runCommand(session: Session, nodes: Node[]): Promise<Rows> {
  const cursor = new Cursor(nodes);
  cursor.expect("CREATE");
  const replace = cursor.take("OR REPLACE");
  if (cursor.take("TEMPORARY VIEW") || cursor.take("TEMP VIEW")) {
    const name = cursor.name().toLowerCase();
    cursor.expect("AS");
    session.temporaryViews.set(name, { query: cursor.text(), namespace: session.namespace });
  } else if (cursor.take("TABLE")) {
    const table = locate(session, cursor.path());
    cursor.expect("AS");
    await writeTable(session, cursor.text(), table, { overwriteSchema: true, mustCreate: !replace });
  } else throw new AssayError(`Assay cannot run "${print(nodes).slice(0, 40)}".`);
  return { columns: [], rows: [] };
}
