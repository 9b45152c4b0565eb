type Encoding = ConstructorParameters<typeof TextDecoder>[0];

/**
 * Decodes a text file however an editor saved it. A byte-order mark decides; without one the file is UTF-8 if it
 * is valid as such, and otherwise Latin-1 as Windows extends it.
 */
export function decodeText(bytes: Uint8Array, sourceName: string): string {
  const marked = markedEncoding(bytes);
  const text = marked ? decode(bytes, marked) : (decode(bytes, "utf-8") ?? decode(bytes, "windows-1252"));
  if (text === undefined) {
    throw new SyntaxError(`${sourceName} has the byte-order mark of ${marked} but is not valid ${marked}.`);
  }
  if (text.includes("\0")) {
    throw new SyntaxError(
      `${sourceName} holds zero bytes: it is binary, UTF-32, or UTF-16 with no byte-order mark. Save it as UTF-8.`,
    );
  }
  // Joining files leaves their marks at the start of a line, and DOS tools end a file with Ctrl-Z.
  const unmarked = text.replace(/^\ufeff+/gm, "");
  return unmarked.endsWith("\x1a") ? unmarked.slice(0, -1) : unmarked;
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "UTF-8";
  if (first === 0xff && second === 0xfe) return "UTF-16LE";
  if (first === 0xfe && second === 0xff) return "UTF-16BE";
  return undefined;
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding as Encoding, { fatal: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
