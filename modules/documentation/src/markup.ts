// AsciiDoc and Markdown agree on most of what descriptions use: lists, fences, `code`, **bold** and _italics_.
// These functions translate the rest: links, headings and single stars.
import type { Prose } from "@rxmicro/common/internal";

const CODE = /(^```[\s\S]*?^```|^----\n[\s\S]*?^----$|`[^`\n]+`)/m;

function translate(text: string, prose: (part: string) => string, code: (part: string) => string): string {
  return text
    .split(CODE)
    .map((part, index) => (index % 2 === 0 ? prose(part) : code(part)))
    .join("");
}

function withoutLinkTags(text: string): string {
  return text.replace(/\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g, (_, target: string, label: string) => {
    if (/^https?:/.test(target)) return `[${label || target}](${target})`;
    return label || `\`${target}\``;
  });
}

export function toMarkdown({ text, markup }: Pick<Prose, "text" | "markup">): string {
  if (markup === "markdown") return withoutLinkTags(text);
  return translate(
    text,
    (part) =>
      part
        .replace(/(?:link:)?(https?:\/\/[^\s[]+)\[([^\]]*)\]/g, (_, url, label) => `[${label || url}](${url})`)
        .replace(/(?<![\w*\\])\*(?![\s*])([^*\n]+)(?<!\s)\*(?![\w*])/g, "**$1**")
        .replace(/^(=+) (?=\S)/gm, (_, level: string) => `${"#".repeat(level.length)} `),
    (code) => code.replace(/^----$/gm, "```"),
  );
}

export function toAsciiDoc({ text, markup }: Prose): string {
  if (markup === "asciidoc") return text;
  return translate(
    withoutLinkTags(text),
    (part) =>
      part
        // To Markdown these lines are a rule or plain text. To AsciiDoc they would open a block, or read a file.
        .replace(/^(?:-{3,}|\*{3,}|_{3,})[ \t]*$/gm, "\n'''\n")
        .replace(/^(?=--$|[=.+/]{4,}|[|,:!]===|=+ |:!?[\w-]+!?:|(?:include|ifn?def|ifeval|endif)::)/gm, "{empty}")
        .replace(/(?<![\w*\\])\*(?![\s*])([^*\n]+)(?<!\s)\*(?![\w*])/g, "_$1_")
        .replace(/^#{1,6} +(.+)$/gm, "**$1**\n")
        .replace(/\[([^\]\n]+)\]\((https?:\/\/[^\s)]+)\)/g, "$2[$1]")
        .replace(/^(?![-*] |\d+\. | )(.+)\n(?=[-*] |\d+\. )/gm, "$1\n\n"),
    (code) => (code.startsWith("```") || /^`[\w .-]+`$/.test(code) ? code : `\`\`${plain(code.slice(1, -1))}\`\``),
  );
}

// Anything that could start markup, alone or with its neighbours. What is left reads naturally in the source.
const SPECIAL =
  /\{[a-z]\w*\}|[^\p{L}\p{N} ,.:/_?-]|^[ .:/-]| $|(?<= ) |(?<=[.-])[.-]|:(?! )|(?<=^[A-Z]+):|(?<=^\d+)\.(?= )|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;

/** Text for an AsciiDoc line, title or cell that stays text, whatever it holds. Control characters are spelled out. */
export function plain(text: string): string {
  return text
    .toWellFormed()
    .replace(/[\p{Cc}\u2028\u2029]/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .replace(SPECIAL, (found) => {
      if (/^\{./.test(found)) return `\\${found}`;
      const code = found.codePointAt(0) as number;
      return code > 0xff && !/\s/.test(found) ? found : `&#${code};`;
    });
}
