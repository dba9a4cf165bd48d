import { MAX_SOURCE_LENGTH } from "./limits.js";
import { ProgramError } from "./program-error.js";
import type { Location } from "./syntax.js";

export interface Token {
  /** Keywords are symbols. */
  readonly kind: "name" | "integer" | "string" | "symbol" | "end";
  readonly text: string;
  readonly at: Location;
}

const KEYWORDS = new Set(
  "effect let rec in fun if then else with handle handler shallow return true false _".split(" "),
);

const TOKEN =
  /(\r\n?|\n)|([^\S\r\n]+|#[^\r\n]*)|([\p{L}_][\p{L}\p{M}\p{N}_']*)|(\d[\w.]*)|(")|->|<>|<=|>=|==|!=|::|&&|\|\||[-+*/%^@=<>()[\]{},;:!]/uy;

const SYNONYMS: Readonly<Record<string, string>> = { "==": "=", "!=": "<>" };

function stringAt(source: string, start: number, at: Location): string {
  for (let end = start + 1; end < source.length && !"\r\n".includes(source.charAt(end)); end++) {
    if (source[end] === '"') return source.slice(start, end + 1);
    if (source[end] === "\\" && !"\r\n".includes(source.charAt(end + 1))) end++;
  }
  throw new ProgramError("syntax", "this string is not closed on its line.", at);
}

function stray(source: string, offset: number, at: Location): ProgramError {
  const code = source.codePointAt(offset) as number;
  const character = String.fromCodePoint(code);
  const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = /\p{C}/u.test(character) ? name : `\`${character}\` (${name})`;
  const hint = /['“”‘’]/.test(character) ? ' Strings are written in straight quotes: "…".' : "";
  return new ProgramError("syntax", `unexpected character ${shown}.${hint}`, at);
}

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  let column = 1;
  let end: Location = { line, column };
  for (let offset = source.startsWith("\uFEFF") ? 1 : 0; offset < source.length; ) {
    const at = { line, column };
    TOKEN.lastIndex = offset;
    const match = TOKEN.exec(source);
    if (!match) throw stray(source, offset, at);
    const [matched, newline, blank, word, digits, quote] = match;
    const text = quote ? stringAt(source, offset, at) : matched;
    offset += text.length;
    if (offset > MAX_SOURCE_LENGTH) {
      throw new ProgramError("limit", `the text is over ${MAX_SOURCE_LENGTH} characters long.`, at);
    }
    column += Array.from(text).length;
    if (newline) [line, column] = [line + 1, 1];
    if (newline || blank) continue;
    end = { line, column };
    if (quote) tokens.push({ kind: "string", text, at });
    else if (digits) tokens.push({ kind: "integer", text, at });
    else if (word && !KEYWORDS.has(word)) tokens.push({ kind: "name", text: word.normalize(), at });
    else tokens.push({ kind: "symbol", text: SYNONYMS[text] ?? text, at });
  }
  tokens.push({ kind: "end", text: "", at: end });
  return tokens;
}

/** The value of an integer or string token. Strings have JSON's escapes. */
export function literalOf({ kind, text, at }: Token): number | string {
  if (kind === "integer") {
    if (!/^\d+$/.test(text)) {
      throw new ProgramError("syntax", "a number is an integer, in decimal digits only.", at);
    }
    if (Number.isSafeInteger(Number(text))) return Number(text);
    throw new ProgramError("limit", `an integer is beyond ±${Number.MAX_SAFE_INTEGER}.`, at);
  }
  try {
    return JSON.parse(text.replaceAll("\t", "\\t")) as string;
  } catch {
    const message =
      "this string has a control character, or an escape other than JSON's (\\n, \\\", …).";
    throw new ProgramError("syntax", message, at);
  }
}

/** A cursor over the tokens of a text. */
export class Tokens {
  readonly all: readonly Token[];
  private index = 0;

  constructor(source: string) {
    this.all = tokenize(source);
  }

  get next(): Token {
    return this.all[this.index] as Token;
  }

  take(): Token {
    const token = this.next;
    if (token.kind !== "end") this.index++;
    return token;
  }

  sees(symbol: string): boolean {
    return this.next.kind === "symbol" && this.next.text === symbol;
  }

  accept(symbol: string): boolean {
    const seen = this.sees(symbol);
    if (seen) this.index++;
    return seen;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) throw this.unexpected(`\`${symbol}\``);
  }

  name(wanted: string): Token {
    if (this.next.kind !== "name") throw this.unexpected(wanted);
    return this.take();
  }

  unexpected(wanted: string): ProgramError {
    const { kind, text, at } = this.next;
    const found = kind === "end" ? "the end of the text" : `\`${text.slice(0, 40)}\``;
    return new ProgramError("syntax", `expected ${wanted}, but found ${found}.`, at);
  }
}
