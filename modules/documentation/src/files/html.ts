import { convert, MemoryLogger } from "@asciidoctor/core";

export interface Converted {
  readonly html: string;
  readonly warnings: readonly string[];
}

// `null` unsets an attribute whatever the document says. Each of those would load something from another host.
const ONE_FILE = {
  icons: null,
  webfonts: null,
  linkcss: null,
  stem: null,
  "source-highlighter": null,
  "data-uri": "",
  reproducible: "",
};

/** Converts a document to one page that needs no other file. `directory` is where its includes start from. */
export async function toHtml(asciiDoc: string, directory: string): Promise<Converted> {
  const logger = new MemoryLogger();
  // The safe modes refuse files outside the directory, where a project's fragments are.
  const html = await convert(asciiDoc, {
    standalone: true,
    safe: "unsafe",
    base_dir: directory,
    attributes: ONE_FILE,
    logger,
  });
  const warnings = logger.getMessages().filter(({ severity }) => !["DEBUG", "INFO"].includes(severity));
  return {
    html: String(html),
    warnings: warnings.map(({ text, sourceLocation }) =>
      sourceLocation ? `line ${sourceLocation.lineno}: ${text}` : text,
    ),
  };
}
