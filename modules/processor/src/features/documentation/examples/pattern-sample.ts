type Random = (below: number) => number;
type Generate = (random: Random, extra: number) => string;

const ESCAPE = String.raw`\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c.|k<[^>]*>|.)`;
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<[^>]*>|[ims-]*:))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|.`,
  "gsu",
);
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,(\d*))?\})\??$/;
const READABLE = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890"];
const ATTEMPTS = 300;
const LONGEST = 10_000;

/**
 * Strings that are likely to match a pattern, the plainest first, and always the same ones.
 * Lookarounds are ignored, so the caller has to test each.
 */
export function* patternSamples({ source, flags }: RegExp, minLength = 0): Generator<string> {
  const generate = parse(source.match(TOKEN) ?? [], flags);
  let state = 1;
  const random: Random = (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
  for (const extra of [2, 1, 0, minLength, minLength - 1, minLength - 2]) yield generate(() => 0, Math.max(0, extra));
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) yield generate(random, random(minLength + 8));
}

function parse(tokens: string[], flags: string): Generate {
  const captured = new Map<string, string>();
  let groups = 0;

  const alternatives = (): Generate => {
    const branches: Generate[][] = [[]];
    for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
      if (token === "|") branches.push([]);
      else branches.at(-1)?.push(quantified(atom(token)));
    }
    return (random, extra) => (branches[random(branches.length)] ?? []).map((part) => part(random, extra)).join("");
  };

  const atom = (token: string): Generate => {
    if (/^(?:[$^]|\\[bB])$/.test(token)) return () => "";
    const [, number, name] = /^\\(?:([1-9])|k<(.*)>)$/.exec(token) ?? [];
    if (number ?? name) return () => captured.get(number ?? name ?? "") ?? "";
    if (!token.startsWith("(")) return oneOf(token, flags);
    const label = /^\(\?<([^=!].*)>/.exec(token)?.[1];
    const keys = token === "(" || label ? [String(++groups), label ?? ""] : [];
    const inner = alternatives();
    if (/^\(\?<?[=!]/.test(token)) return () => "";
    return (random, extra) => {
      const text = inner(random, extra);
      for (const key of keys) captured.set(key, text);
      return text;
    };
  };

  const quantified = (part: Generate): Generate => {
    const [found, sign, from, comma, to] = QUANTIFIER.exec(tokens[0] ?? "") ?? [];
    if (!found) return part;
    tokens.shift();
    const min = sign ? Number(sign === "+") : Number(from);
    const max = sign === "?" ? 1 : sign || (comma && !to) ? Number.POSITIVE_INFINITY : Number(to ?? from);
    return (random, extra) => {
      let text = "";
      const times = Math.min(max, min + extra - random(extra + 1));
      // Repeats within repeats get fewer, or their lengths would multiply.
      for (let count = 0; count < times && text.length < LONGEST; count++) text += part(random, Math.min(extra, 2));
      return text;
    };
  };

  return alternatives();
}

/** The engine itself says which characters a class or an escape stands for. */
function oneOf(token: string, flags: string): Generate {
  if (!/^[\\[.]/.test(token)) return () => token;
  let choices: string[] = [];
  try {
    const pattern = new RegExp(`^${token}$`, flags);
    const matching = (from: number, to: number): string[] =>
      Array.from({ length: to - from }, (_, index) => String.fromCharCode(from + index)).filter((char) =>
        pattern.test(char),
      );
    choices = [...new Set([...READABLE.filter((char) => pattern.test(char)), ...matching(0x21, 0x7f)])];
    if (choices.length === 0) choices = [...matching(0x20, 0xd800), ...matching(0, 0x20)];
  } catch {
    // A piece that is no pattern by itself, as in nested classes, gives no sample.
  }
  return (random) => choices[random(choices.length || 1)] ?? "";
}
