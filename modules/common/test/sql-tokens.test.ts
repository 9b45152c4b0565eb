import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { bindPlaceholder, sqlPieces, sqlTerms, tokenizeSql } from "../src/internal";

function bound(sql: string, isList = false): string {
  const terms = sqlTerms(sql);
  const pieces = sqlPieces(terms);
  let count = 0;
  for (const [index, { kind }] of terms.entries())
    if (kind === "placeholder") bindPlaceholder(terms, pieces, index, ++count, isList);
  return pieces.join("");
}

test.each([
  ["a=?::int  AND\n b = ?", "a=$1::int AND b = $2"],
  ["LIMIT?OFFSET?", "LIMIT $1 OFFSET $2"],
  ["'it''s ?' \"a?\"\"b\" ?", "'it''s ?' \"a?\"\"b\" $1"],
  ["'\\' ? E'\\'?'", "'\\' $1 E'\\'?'"],
  ["$$?$$ $a$ $$ ? $a$ ? a$b$", "$$?$$ $a$ $$ ? $a$ $1 a$b$"],
  ["a -- ?\n/* /* ? */ ? */ ?", "a -- ?\n/* /* ? */ ? */ $1"],
  ["'a'\n  'b'", "'a'\n'b'"],
  ["j ?? ? AND j ??& ?", "j ? $1 AND j ?& $2"],
  ["a IN ? OR b NOT IN(?) OR c IN (?, ?)", "a IN ($1) OR b NOT IN ($2) OR c IN ($3, $4)"],
  ["position(? in ?)", "position($1 in $2)"],
])("%j is sent as %j", (sql, expected) => {
  expect(bound(sql)).toBe(expected);
});

test("a list after IN is one array parameter", () => {
  expect(bound("a in (?) AND b NOT IN ? AND c = ANY(?)", true)).toBe("a = ANY($1) AND b <> ALL($2) AND c = ANY($3)");
});

const tricky = fc.string({ unit: fc.constantFrom(..."?'\"$\\-/*{}eE a1\n🔩") });

test("the tokens of any text add up to it", async () => {
  await fc.assert(
    fc.property(
      tricky,
      (sql) =>
        tokenizeSql(sql)
          .map(({ text }) => text)
          .join("") === sql,
    ),
    { seed: 1, numRuns: 1000 },
  );
});

test("nothing inside a string or a quoted name is a placeholder", async () => {
  const quoted = (text: string) =>
    `'${text.replaceAll("'", "''")}' "${text.replaceAll('"', '""')}" E'${text.replace(/['\\]/g, "\\$&")}' $x$${text}$x$`;
  await fc.assert(
    fc.property(tricky, (text) => bound(`${quoted(text)} ?`) === `${quoted(text)} $1`),
    { seed: 1, numRuns: 1000 },
  );
});
