// The processor reads static SQL with this, and `data-sql` reads custom selects, so both see the same placeholders.

export interface SqlToken {
  readonly kind: (typeof PATTERNS)[number][0];
  /** As written, so the texts of all tokens add up to the statement. */
  readonly text: string;
}

const PATTERNS = [
  ["space", /\s+/y],
  ["comment", /--[^\r\n]*[\r\n]?/y],
  ["string", /[eE]'(?:[^'\\]|\\.|'')*'|'(?:[^']|'')*'|(\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$).*?\1/suy],
  ["quoted", /"(?:[^"]|"")*"/y],
  ["unterminated", /(?:[eE]?'|"|\/\*|\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$).*/suy],
  ["variable", /\$\{[^{}]*\}/y],
  ["numbered", /\$\d+/y],
  ["word", /[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_]|\$(?!\{))*/uy],
  ["placeholder", /\?(?!\?)/y],
  ["symbol", /\?\?|::|./suy],
] as const;

/** Splits PostgreSQL text. A `?` in a string, a quoted name or a comment is no placeholder, and nor is `??`. */
export function tokenizeSql(sql: string): SqlToken[] {
  const tokens: SqlToken[] = [];
  for (let at = 0; at < sql.length; ) {
    const token = blockComment(sql, at) ?? matchAt(sql, at);
    tokens.push(token);
    at += token.text.length;
  }
  return tokens;
}

function matchAt(sql: string, at: number): SqlToken {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = at;
    const text = pattern.exec(sql)?.[0];
    if (text) return { kind, text };
  }
  return { kind: "symbol", text: sql.charAt(at) };
}

/** Block comments nest, which a pattern cannot follow. */
function blockComment(sql: string, at: number): SqlToken | undefined {
  if (!sql.startsWith("/*", at)) return undefined;
  let depth = 0;
  for (const { 0: mark, index } of sql.slice(at).matchAll(/\/\*|\*\//g)) {
    depth += mark === "/*" ? 1 : -1;
    if (depth === 0) return { kind: "comment", text: sql.slice(at, at + index + 2) };
  }
  return undefined;
}

/** A token that the grammar sees, with the white space and comments before it. */
export interface SqlTerm extends SqlToken {
  readonly before: string;
  /** The text, in capitals for a word: what to compare with a keyword or a symbol. */
  readonly key: string;
  /** How many brackets enclose it. A bracket stands outside itself. */
  readonly depth: number;
}

export function sqlTerms(sql: string): SqlTerm[] {
  const terms: SqlTerm[] = [];
  let before = "";
  let depth = 0;
  for (const { kind, text } of tokenizeSql(sql)) {
    if (kind === "space" || kind === "comment") {
      // Two strings join only across a line break.
      before += kind === "comment" || terms.at(-1)?.kind === "string" ? text.replace(/^(\s*\n\s*)$/, "\n") : " ";
      continue;
    }
    if (text === ")" || text === "]") depth--;
    const joins = kind === "string" || before.includes("--") || before.includes("/*");
    terms.push({
      kind,
      text,
      depth,
      before: joins ? before : before && " ",
      key: kind === "word" ? text.toUpperCase() : text,
    });
    if (text === "(" || text === "[") depth++;
    before = "";
  }
  return terms;
}

/** Each term as it is sent, for `bindPlaceholder` to change and `join("")` to finish. */
export function sqlPieces(terms: readonly SqlTerm[]): string[] {
  return terms.map(({ before, text, kind }, index) => {
    const previous = terms[index - 1]?.kind;
    const touches = [kind, previous].includes("placeholder") && [kind, previous].includes("word");
    return (before || (touches ? " " : "")) + (text === "??" ? "?" : text);
  });
}

/**
 * Puts `$number` in place of the placeholder at `index`. After `IN` or `NOT IN` a list becomes one array parameter,
 * so that the statement does not depend on its length and an empty one is valid. Says whether it follows `IN`.
 */
export function bindPlaceholder(
  terms: readonly SqlTerm[],
  pieces: string[],
  index: number,
  number: number,
  isList: boolean,
): boolean {
  const enclosed = terms[index - 1]?.key === "(" && terms[index + 1]?.key === ")";
  const keyword = index - (enclosed ? 2 : 1);
  const followsIn = terms[keyword]?.key === "IN";
  // `position(? IN ?)` is no comparison.
  const opening = terms.findLastIndex((term, at) => at < keyword && term.depth < (terms[keyword]?.depth ?? 0));
  if (!followsIn || terms[opening - 1]?.key === "POSITION") {
    pieces[index] = `${pieces[index]?.slice(0, -1)}$${number}`;
    return false;
  }
  const negated = terms[keyword - 1]?.key === "NOT";
  const operator = isList ? (negated ? "<> ALL" : "= ANY") : negated ? "NOT IN " : "IN ";
  pieces.fill("", keyword - Number(negated), index + (enclosed ? 2 : 1));
  pieces[index] = ` ${operator}($${number})`;
  return true;
}
