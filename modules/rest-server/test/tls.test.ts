import { afterAll, beforeAll, expect, test } from "bun:test";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { overrideConfig } from "@rxmicro/config/internal";
import { GET } from "@rxmicro/rest";
import { startRestServer } from "@rxmicro/rest-server";

export class Secure {
  @GET("/${name}")
  greet(name: string) {
    return { name };
  }
}

const folder = mkdtempSync(join(tmpdir(), "rxmicro-tls-"));
beforeAll(async () => {
  const common =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  await Bun.$`openssl ${common.split(" ")} -nodes -keyout plain.key -out plain.crt`.cwd(folder).quiet();
  await Bun.$`openssl ${common.split(" ")} -passout pass:open-sesame -keyout locked.key -out locked.crt`
    .cwd(folder)
    .quiet();
});
afterAll(() => rmSync(folder, { recursive: true }));

async function start(settings) {
  using undo = new DisposableStack();
  const all = { host: "127.0.0.1", port: 0, ...settings };
  undo.defer(
    overrideConfig(Object.fromEntries(Object.entries(all).map(([key, value]) => [`http-server.${key}`, value]))),
  );
  return await startRestServer(Secure);
}
const files = (certificate, key) => ({ certificateFile: join(folder, certificate), privateKeyFile: join(folder, key) });

test.each([
  ["plain", {}],
  ["locked", { privateKeyPassword: "open-sesame" }],
])("serves HTTPS with a %s key", async (name, more) => {
  await using server = await start({ ...files(`${name}.crt`, `${name}.key`), ...more });
  expect(server.url).toStartWith("https://");
  const ca = readFileSync(join(folder, `${name}.crt`), "utf8");
  expect(await (await fetch(`${server.url}/ann`, { tls: { ca } })).json()).toEqual({ name: "ann" });
  await expect(fetch(`http://127.0.0.1:${server.port}/ann`)).rejects.toThrow();
});

test.each([
  ["no certificate", { schema: "HTTPS" }, "set http-server.certificateFile"],
  ["a missing file", files("absent.crt", "plain.key"), "absent.crt: ENOENT"],
  ["a file that is not PEM", { ...files("plain.crt", ""), privateKeyFile: "package.json" }, "not a PEM file"],
  ["another certificate's key", files("locked.crt", "plain.key"), "Check http-server.certificateFile"],
  ["no password", files("locked.crt", "locked.key"), "privateKeyPassword"],
])("does not start with %s", async (_, settings, message) => {
  await expect(start(settings)).rejects.toThrow(message);
});
