export type TokenKind =
  | "space"
  | "comment"
  /** A keyword or a bare name. */
  | "word"
  /** A name in backticks. */
  | "identifier"
  | "string"
  | "number"
  | "symbol"
  /** A string, a name or a comment that is never closed. It runs to the end of the text. */
  | "unclosed";

export interface Token {
  kind: TokenKind;
  text: string;
  offset: number;
}

const patterns: [TokenKind, RegExp][] = [
  ["space", /\s+/y],
  ["comment", /--[^\r\n]*/y],
  ["string", /[rR](?:'[^']*'|"[^"]*")/y],
  ["number", /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?:bd|[lsydf])?(?![\p{L}\p{N}_])/iuy],
  ["word", /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*/uy],
  ["symbol", /<=>|>>>|->>|<=|>=|<>|!=|==|\|\||::|:=|->|=>|<<|>>|\/\/|[^]/uy],
];

/** Splits Spark SQL into tokens whose texts add up to the input. It never fails. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length;) {
    const [kind, end] = scan(text, offset);
    tokens.push({ kind, text: text.slice(offset, end), offset });
    offset = end;
  }
  return tokens;
}

function scan(text: string, offset: number): [TokenKind, number] {
  const first = text.charAt(offset);
  if (first === "'" || first === '"' || first === "`") return scanQuoted(text, offset, first);
  if (text.startsWith("/*", offset)) return scanComment(text, offset);
  for (const [kind, pattern] of patterns) {
    pattern.lastIndex = offset;
    if (pattern.test(text)) return [kind, pattern.lastIndex];
  }
  return ["symbol", offset + 1];
}

function scanQuoted(text: string, offset: number, quote: string): [TokenKind, number] {
  for (let i = offset + 1; i < text.length; i++) {
    if (text[i] === "\\" && quote !== "`") i++;
    else if (text[i] === quote && text[i + 1] === quote) i++;
    else if (text[i] === quote) return [quote === "`" ? "identifier" : "string", i + 1];
  }
  return ["unclosed", text.length];
}

/** Comments nest, as they do in Spark. */
function scanComment(text: string, offset: number): [TokenKind, number] {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = offset;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return ["comment", marks.lastIndex];
  }
  return ["unclosed", text.length];
}

const escapes: Record<string, string> = {
  0: "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  // These two keep their backslash, for LIKE.
  "%": "\\%",
  _: "\\_",
};

/** The text that a string token stands for. */
export function stringValue(literal: string): string {
  if (/^r/i.test(literal)) return literal.slice(2, -1);
  const quote = literal.charAt(0);
  return literal
    .slice(1, -1)
    .replace(/\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|[^])|''|""/g, (match) => {
      if (!match.startsWith("\\")) return match.startsWith(quote) ? quote : match;
      if (match.length === 2) return escapes[match.charAt(1)] ?? match.charAt(1);
      const code = match.length === 4 ? parseInt(match.slice(1), 8) : parseInt(match.slice(2), 16);
      return code > 0x10ffff ? "\ufffd" : String.fromCodePoint(code);
    });
}
