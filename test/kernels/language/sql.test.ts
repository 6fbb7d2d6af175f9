import assert from "node:assert/strict";
import { completeSql, maybeSqlTemplate } from "../../../kernels/language/sql.js";

const tableOf = (name, ...columns) => ({ name, columns: columns.map((name) => ({ name, type: "int" })) });
const tables = [
  tableOf("shop.sales.orders", "id", "unit price"),
  tableOf("shop.staff.people", "name"),
  tableOf("bank.books.ledger", "entry"),
];

describe("Completion in SQL", () => {
  const cases = {
    "SELECT * FROM |": ["orders", "staff.people", "bank.books.ledger"],
    "SELECT * FROM shop.|": ["sales", "staff"],
    "SELECT * FROM staff.pe|": ["people"],
    "SELECT | FROM orders": ["id", "`unit price`"],
    "SELECT p.| FROM orders o JOIN staff.people AS p": ["name"],
    "SELECT | FROM orders, bank.books.ledger": ["id", "`unit price`", "entry"],
    "SELECT 1 FROM orders; SELECT | FROM staff.people": ["name"],
    "SELECT 'from |' FROM orders": [],
    "SELECT * FROM orders -- a comment |": [],
  };
  for (const [text, expected] of Object.entries(cases)) {
    it(text, () => {
      const found = completeSql(text.replace("|", ""), text.indexOf("|"), tables, ["shop", "sales"]);
      assert.deepEqual(
        found.map(({ insertText }) => insertText),
        expected,
      );
    });
  }

  it("finds the SQL in a template, and none in its values or around it", () => {
    const source = "const a = sql`SELECT ${n} FROM t`; a";
    assert.deepEqual(maybeSqlTemplate(source, source.indexOf("FROM")), {
      text: "SELECT      FROM t",
      offset: 12,
    });
    assert.equal(maybeSqlTemplate(source, source.indexOf("n}")), undefined);
    assert.equal(maybeSqlTemplate(source, source.length), undefined);
  });
});
