import { readFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot, TestProject } from "@rxmicro/dev";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";

export const CLI = join(repositoryRoot, "tools/cli/src/main.ts");
export const LOOPBACK = { HTTP_SERVER_HOST: "127.0.0.1", HTTP_SERVER_PORT: "0" };

export function filesOf(cwd, keep = (_name) => true) {
  const names = [...new Bun.Glob("**").scanSync({ cwd })].filter((name) => !/(^|\/)(node_modules|dist)\//.test(name));
  return Object.fromEntries(names.filter(keep).map((name) => [name, readFileSync(join(cwd, name))]));
}

export const parcelProject = (files = {}) =>
  new TestProject({ ...filesOf(join(import.meta.dir, "fixture")), ...files });

export const config = (documentation) => ({
  "rxmicro.config.ts": `export default ${JSON.stringify({ documentation })};`,
});

/** Waits until a service has printed its URL. */
export async function started(child) {
  let output = "";
  for await (const chunk of child.stdout.values({ preventCancel: true })) {
    output += Buffer.from(chunk).toString();
    const url = /^url=(.*)\n/m.exec(output)?.[1];
    if (!url) continue;
    const stop = async () => {
      child.kill();
      await child.exited;
    };
    return { url, output, [Symbol.asyncDispose]: stop };
  }
  throw new Error(`The service did not start:\n${output}${await child.stderr.text()}`);
}

/** Checks values against the schemas within a document. */
export function schemaChecker(document) {
  const ajv = addFormats(new Ajv({ strict: false, logger: false, unicodeRegExp: false }));
  return (schema, value) => {
    const check = ajv.compile({ allOf: [schema], components: document.components });
    return check(value) ? [] : check.errors;
  };
}

/** What an independent validator finds, and the rules of OpenAPI that its schema cannot express. */
export async function faultsOf(document) {
  const { errors = [] } = await new Validator().validate(structuredClone(document));
  const faults = [errors].flat();
  const ids = [];
  for (const [path, item] of Object.entries<any>(document.paths)) {
    for (const { operationId, parameters = [] } of Object.values<any>(item)) {
      const declared = parameters.filter((each) => each.in === "path").map(({ name }) => `{${name}}`);
      if (!Bun.deepEquals(declared, path.match(/\{.*?\}/g) ?? [])) faults.push(`${path} declares ${declared}`);
      if (ids.includes(operationId)) faults.push(`${operationId} is repeated`);
      ids.push(operationId);
    }
  }
  return faults;
}

/** The HTTP messages under headings of an AsciiDoc document. */
export function examplesIn(asciiDoc, heading) {
  const pattern = new RegExp(`^===== ${heading}\\n\\n\\[source.*\\n(-{4,})\\n([\\s\\S]*?)\\n\\1$`, "gm");
  return [...asciiDoc.matchAll(pattern)].map(([, , text]) => {
    const [head, ...rest] = text.replaceAll("{empty}", "").split("\n\n");
    const [line, ...headers] = head.split("\n");
    return {
      line,
      headers: new Headers(headers.map((each) => /^(.*?): (.*)$/.exec(each).slice(1))),
      body: rest.length > 0 ? rest.join("\n\n") : undefined,
    };
  });
}

/** The text of each element of a page that a selector matches. */
export function textsOf(html, selector) {
  const texts = [];
  new HTMLRewriter()
    .on(selector, {
      element: () => void texts.push(""),
      text: ({ text }) => {
        texts[texts.length - 1] += text;
      },
    })
    .transform(html);
  const named = { lt: "<", gt: ">", amp: "&", quot: '"' };
  return texts.map((text) =>
    text.replace(/&(?:#(\d+)|(\w+));/g, (all, code, name) =>
      code ? String.fromCodePoint(+code) : (named[name] ?? all),
    ),
  );
}
