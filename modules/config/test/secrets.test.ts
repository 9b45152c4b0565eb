import { expect, test } from "bun:test";
import type { Int } from "@rxmicro/common";
import { Config, configure, getConfig, Secret, SecretsConfig } from "@rxmicro/config";
import { maskCredentials, maskSecrets } from "@rxmicro/config/internal";
import { configureLogger } from "@rxmicro/logger";
import * as fc from "fast-check";
import { messageOf, setEnvironment, useCleanState } from "./set-up";

const { logged } = useCleanState();

class VaultConfig extends Config {
  @Secret() pin?: Int;
  @Secret() seed?: string;
  password?: string;
  endpoint?: string;
  headers = new Map<string, string>();
  retries = 1;

  set connectionString(text: string) {
    throw new Error(`Cannot use ${text}, whose password is ${text.split(/[:@]/)[2]}`);
  }

  override validate() {
    if (this.seed?.startsWith("weak")) throw new Error(`${this.seed} is too weak`);
  }
}

test("listed secrets are masked wherever they occur", () => {
  expect(maskSecrets("Bearer 0123456789a")).toBe("Bearer 0123456789a");
  setEnvironment({ SECRETS_VALUES: "0123456789a;sh.rt;" });
  expect(maskSecrets("Bearer 0123456789a, sh.rt, short, sh.rt")).toBe("Bearer ****789a, ********, short, ********");
  configure({ configs: SecretsConfig.of({ values: "abcd cdef", regex: /\s/ }) });
  expect(maskSecrets("(abcdef)")).toBe("(********)");
});

test("no listed secret survives, however they overlap", async () => {
  const word = (minLength, maxLength) => fc.string({ unit: fc.constantFrom("a", "b"), minLength, maxLength });
  const check = (secrets, text) => {
    configure({ configs: SecretsConfig.of({ values: secrets.join(";") }) });
    for (const secret of secrets) expect(maskSecrets(text)).not.toContain(secret);
  };
  await fc.assert(fc.property(fc.array(word(1, 4), { maxLength: 3 }), word(0, 20), check), { seed: 1 });
});

test("a long secret field of a loaded config is masked too", () => {
  setEnvironment({ VAULT_SEED: "correct-horse", VAULT_PASSWORD: "test" });
  getConfig(VaultConfig);
  expect(maskSecrets("test: correct-horse")).toBe("test: ********");
});

test.each([
  ["postgres://app:p@s s/#@db:5432/shop", "postgres://app:********@db:5432/shop"],
  ["app:pw@db", "app:********@db"],
  ["redis://:pw@cache", "redis://:********@cache"],
  ["https://0123456789abcdef@git/x", "https://********@git/x"],
  ["http://db:80/a?sslpassword=pw&x=1", "http://db:80/a?sslpassword=********&x=1"],
  ["http://db:80/a", "http://db:80/a"],
])("%s is shown as %s", (text, expected) => {
  expect(maskCredentials(text)).toBe(expected);
});

test("neither the trace nor a printed config shows a secret", () => {
  configureLogger({ levels: { "rxmicro.config": "DEBUG" } });
  setEnvironment({
    SECRETS_VALUES: "hunter0",
    VAULT_SEED: "hunter1",
    VAULT_PASSWORD: "hunter2",
    VAULT_ENDPOINT: "https://app:hunter3@vault",
    VAULT_HEADERS: "Authorization=Bearer hunter4",
    VAULT_PASWORD: "hunter5",
  });
  const config = getConfig(VaultConfig);
  const printed = [String(config), JSON.stringify(config), Bun.inspect(config), logged("DEBUG").join()];
  for (const text of printed) expect(text).toContain("https://app:********@vault");
  expect([...printed, ...logged("WARN")].join()).not.toContain("hunter");
});

test.each([
  [{ VAULT_PIN: "hunter" }, "VAULT_PIN in the environment: expected a 32-bit integer, but it is '********'"],
  [{ VAULT_RETRIES: "hunter", SECRETS_VALUES: "hunter" }, "but it is '********'"],
  [
    { VAULT_CONNECTION_STRING: "db://app:hunter@db" },
    "VAULT_CONNECTION_STRING in the environment: Cannot use db://app:********@db, whose password is ********",
  ],
  [{ VAULT_SEED: "weak-hunter" }, "******** is too weak"],
  [{ VAULT_RETRIES: "1\nforged" }, "but it is '1\\nforged'"],
  [{ VAULT_RETRIES: "x", SECRETS_VALUES: "hunter", SECRETS_REGEX: "(" }, "SECRETS_REGEX in the environment"],
])("an error shows no secret (%#)", (variables, expected) => {
  setEnvironment(variables);
  const message = messageOf(() => getConfig(VaultConfig));
  expect(message).toContain(expected);
  expect(message).not.toContain("hunter");
});
