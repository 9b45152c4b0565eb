import { expect, test } from "bun:test";
import { useProjects } from "./project";

const project = useProjects();
const HELLO = 'getLogger("shop").info("hello");';
const LEVELS = `for (const name of ["shop", "shop.OrderService", "rxmicro.rest-server.http"]) getLogger(name).debug(name);`;

test("each default source overrides the one before, and code overrides them all", () => {
  const { run } = project(`if (process.env.CODE) configureLogger({ pattern: "code" }); ${HELLO}`, {
    "resources/logger.properties": "pattern=resource",
    "resources/logger.test.properties": "pattern=test",
    "logger.properties": "pattern=not a default source",
  });
  const test = { NODE_ENV: "test" };
  const upper = { ...test, LOGGER_PATTERN: "upper" };
  const dotted = { ...upper, "logger.pattern": "dotted" };
  const argument = "-Dlogger.pattern=a=b";
  const runs = [run(), run(test), run(upper), run(dotted), run(dotted, argument), run({ CODE: "1" }, argument)];
  expect(runs.map(({ stdout }) => stdout).join("")).toBe("resource\ntest\nupper\ndotted\na=b\ncode\n");
});

test("files are read when asked for, in the order given", () => {
  const main = `for (const sources of [["HOME"], ["RXMICRO_CONFIG"], ["CURRENT"], ["CURRENT", "HOME"]]) {
    configureLogger({ sources: sources.map((name) => "FILE_AT_THE_" + name + "_DIR") }); ${HELLO}
  }`;
  const { run } = project(main, {
    "home/logger.properties": "pattern=home",
    "home/.rxmicro/logger.properties": "pattern=rxmicro",
    "logger.properties": Buffer.from("\ufeffpattern=café\r\n", "utf16le"),
  });
  expect(run({ LOGGER_PATTERN: "off the list" }).stdout).toBe("home\nrxmicro\ncafé\nhome\n");
});

test("levels come from a file, either spelling of a variable, or an argument", () => {
  const { run } = project(LEVELS, { "resources/logger.properties": "pattern=%m\n.level=WARN\nshop.level=DEBUG" });
  expect(run().stdout).toBe("shop\nshop.OrderService\n");
  expect(run({ LOGGER_SHOP_ORDER_SERVICE_LEVEL: "info" }).stdout).toBe("shop\n");
  expect(run({ LOGGER_SHOP_LEVEL: "OFF", LOGGER_RXMICRO_REST_SERVER_LEVEL: "TRACE" }).stdout).toBe(
    "rxmicro.rest-server.http\n",
  );
  expect(run({ "logger.shop.OrderService.level": "OFF" }).stdout).toBe("shop\n");
  expect(run({}, "-Dlogger.shop.level=OFF").stdout).toBe("");
});

test("at DEBUG the logger says where its settings came from", () => {
  expect(project(HELLO).run({ LOGGER_LEVEL: "DEBUG" }).stdout).toContain("LOGGER_LEVEL in the environment: DEBUG");
});

test("a bad setting is reported and passed over", () => {
  const files = { "resources/logger.properties": "pattern=%-5p\nstream=printer\nshop.level=LOUD\nsingleline=true" };
  const { stdout, stderr } = project(HELLO, files).run({ LOGGER_PORT: "8080" });
  expect(stderr).toContain("[ERROR] rxmicro.logger: Ignored pattern in resources/logger.properties: a specifier");
  expect(stdout.trimEnd().split("\n")).toEqual([
    expect.stringContaining("Ignored stream in resources/logger.properties: expected one of auto, stdout, stderr"),
    expect.stringContaining("Ignored shop.level in resources/logger.properties: expected one of ALL"),
    expect.stringContaining("Ignored singleline in resources/logger.properties: the keys are"),
    expect.stringContaining("[INFO] shop: hello"),
  ]);
});

test("a broken file is reported, but not read before the first use", () => {
  const files = { "resources/logger.properties": "\npattern=\\uZZ" };
  expect(project('getLogger("shop");', files).run().stderr).toBe("");
  const { stdout, stderr } = project(HELLO, files).run();
  expect(stderr).toContain("resources/logger.properties:2");
  expect(stdout).toContain("hello");
});
