import { afterAll, describe, expect, test } from "bun:test";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Config, ConfigError, ConfigSource, configure, getConfig, SingletonConfigClass } from "@rxmicro/config";
import { defaultNamespaceOf, overrideConfig } from "@rxmicro/config/internal";
import { configureLogger } from "@rxmicro/logger";
import { messageOf, setEnvironment, useCleanState } from "./set-up";

const { logged } = useCleanState();

class GatewayConfig extends Config {
  host = "0.0.0.0";
  port = 8080;
  maxIdleTime = 1;

  set connectionString(text: string) {
    const url = new URL(text);
    this.host = url.hostname;
    this.port = Number(url.port);
  }
}
class PricingConfig extends GatewayConfig {
  override port = 81;
  currency = "EUR";
}
@SingletonConfigClass()
class PostgreSQLPool2Config extends Config {}

const address = (namespace?: string) => {
  const { host, port } = getConfig(GatewayConfig, namespace);
  return `${host}:${port}`;
};

describe("order", () => {
  test("by default: shared resource, separate resource, environment, -D, then arguments", () => {
    expect(address()).toBe("localhost:9876");
    setEnvironment({ GATEWAY_PORT: "1" });
    expect(address()).toBe("localhost:1");
    setEnvironment({ "gateway.port": "2" });
    expect(address()).toBe("localhost:2");
    process.argv = ["bun", "main.ts", "-Dgateway.port=3", "gateway.port=9"];
    configure();
    expect(address()).toBe("localhost:3");
    configure({ args: ["serve", "--verbose", "gateway.port=4", "gateway.host=a=b"] });
    expect(address()).toBe("a=b:4");
  });

  test("a custom order reads only its sources", () => {
    setEnvironment({ GATEWAY_PORT: "1" });
    configure({ sources: [ConfigSource.SEPARATE_RESOURCE, ConfigSource.RXMICRO_RESOURCE] });
    expect(address()).toBe("localhost:9090");
    configure({ sources: [] });
    expect(address()).toBe("0.0.0.0:8080");
  });

  test("a value that a later source replaces need not be valid", () => {
    setEnvironment({ GATEWAY_PORT: "unset" });
    configure({ args: ["gateway.port=4"] });
    expect(address()).toBe("localhost:4");
  });

  test("a setter runs in source order, before the other keys of its source", () => {
    setEnvironment({ GATEWAY_CONNECTION_STRING: "http://a:1" });
    expect(address()).toBe("a:1");
    configure({ args: ["gateway.port=3", "gateway.connectionString=http://b:2"] });
    expect(address()).toBe("b:3");
    expect(GatewayConfig.of({ port: 3, connectionString: "http://b:2" })).toMatchObject({ host: "b", port: 3 });
  });
});

describe("files", () => {
  const root = mkdtempSync(join(tmpdir(), "rxmicro-config-"));
  const cwd = process.cwd();
  afterAll(() => rmSync(root, { recursive: true }));

  function inFolders(files: Record<string, string | Uint8Array>, check: (base: string) => void) {
    const base = mkdtempSync(join(root, "case-"));
    for (const folder of ["home/.rxmicro", "work"]) mkdirSync(join(base, folder), { recursive: true });
    for (const [path, content] of Object.entries(files)) writeFileSync(join(base, path), content);
    process.env.HOME = join(base, "home");
    process.chdir(join(base, "work"));
    try {
      check(base);
    } finally {
      process.chdir(cwd);
    }
  }

  const paths = ["rxmicro", "gateway"].flatMap((name) =>
    ["home", "home/.rxmicro", "work"].map((folder) => `${folder}/${name}.properties`),
  );
  const files = Object.fromEntries(
    paths.map((path, index) => [path, `${index < 3 ? "gateway." : ""}port=${index + 1}`]),
  );

  test("each of the six overrides the one before, and the environment", () => {
    inFolders(files, (base) => {
      setEnvironment({ GATEWAY_PORT: "7" });
      expect(address()).toBe("localhost:7");
      const ports = paths.toReversed().map((path) => {
        configure({ sources: "all" });
        const { port } = getConfig(GatewayConfig);
        rmSync(join(base, path));
        return port;
      });
      expect(ports).toEqual([6, 5, 4, 3, 2, 1]);
    });
  });

  test("the container set is the environment, then the mounted folder", () => {
    inFolders(files, () => {
      setEnvironment({ GATEWAY_PORT: "7", GATEWAY_MAX_IDLE_TIME: "8" });
      configure({ sources: "container" });
      expect(getConfig(GatewayConfig)).toMatchObject({ host: "0.0.0.0", port: 5, maxIdleTime: 8 });
    });
  });

  const text = "host=Besançon\r\nport=1 \r\n";
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Latin-1", Buffer.from(text.replaceAll("\n", ""), "latin1")],
  ])("a file in %s keeps its first key and its accents", (_, bytes) => {
    inFolders({ "work/gateway.properties": bytes }, () => {
      configure({ sources: "all" });
      expect(address()).toBe("Besançon:1");
    });
  });

  test("a broken file is named with its line", () => {
    inFolders({ "work/gateway.properties": "port=1\nhost=C:\\users" }, () => {
      configure({ sources: "all" });
      expect(address).toThrow(ConfigError);
      expect(address).toThrow("gateway.properties:2");
    });
  });
});

describe("the environment", () => {
  test.each(["MY", "MY_"])("the prefix %s applies to the upper-case spelling only", (prefix) => {
    setEnvironment({
      RX_MICRO_CONFIG_ENVIRONMENT_VARIABLE_PREFIX: prefix,
      GATEWAY_MAX_IDLE_TIME: "5",
      MY_GATEWAY_PORT: "2",
      "gateway.host": "h",
    });
    expect(getConfig(GatewayConfig)).toMatchObject({ host: "h", port: 2, maxIdleTime: 1 });
  });

  test("a Kubernetes service link is ignored with a warning, even in strict mode", () => {
    setEnvironment({
      RX_MICRO_RUNTIME_STRICT_MODE: "true",
      GATEWAY_PORT: "tcp://10.0.0.7:27017",
      GATEWAY_PORT_27017_TCP_ADDR: "10.0.0.7",
      GATEWAY_SERVICE_PORT_MAIN: "27017",
    });
    expect(address()).toBe("localhost:9876");
    expect(logged("WARN")).toEqual([expect.stringContaining("Ignoring GATEWAY_PORT=tcp://10.0.0.7:27017")]);
  });

  test.each(["65536", "-1", "80.5", "http://a:80", ""])("the port %j stops start-up", (port) => {
    setEnvironment({ GATEWAY_PORT: port });
    expect(address).toThrow("GATEWAY_PORT in the environment: expected a port (an integer from 0 to 65535)");
  });
});

describe("namespaces", () => {
  test("each has its own values and one instance", () => {
    setEnvironment({ EU_WEST_PORT: "1" });
    expect(address("eu-west")).toBe("0.0.0.0:1");
    expect(getConfig(GatewayConfig, "gateway")).toBe(getConfig(GatewayConfig));
  });

  test("a subclass inherits fields and setters, under its own name", () => {
    setEnvironment({ PRICING_CURRENCY: "PLN" });
    expect(getConfig(PricingConfig)).toMatchObject({ host: "0.0.0.0", port: 81, currency: "PLN" });
    setEnvironment({ PRICING_CONNECTION_STRING: "http://p:5" });
    expect(getConfig(PricingConfig).port).toBe(5);
  });

  test("names and their limits", () => {
    expect(defaultNamespaceOf(PostgreSQLPool2Config)).toBe("postgre-sql-pool2");
    expect(() => getConfig(PostgreSQLPool2Config, "other")).toThrow("has only the namespace 'postgre-sql-pool2'");
    expect(() => address("../gateway")).toThrow("is not a namespace");
    expect(() => getConfig(class Nested extends Config {})).toThrow("Nested has no generated binding");
  });
});

describe("mistyped keys", () => {
  test("warn with the nearest name, and never show the value", () => {
    setEnvironment({ GATEWAY_PROT: "hidden", GATEWAY_INTERFACE: "CGI/1.1" });
    configure({ args: ["gateway.max-idle-time=hidden", "gateway.colour=hidden", "other.prot=1"] });
    expect(address()).toBe("localhost:9876");
    expect(logged("WARN")).toEqual([
      "Detected redundant property(ies) defined at the environment for the namespace: 'gateway': GATEWAY_PROT (did you mean GATEWAY_PORT?)",
      "Detected redundant property(ies) defined at the command-line arguments for the namespace: 'gateway': gateway.max-idle-time (did you mean gateway.maxIdleTime?), gateway.colour",
    ]);
  });

  test("fail in strict mode, set by a variable or an argument", () => {
    process.argv = ["bun", "main.ts", "-DRX_MICRO_RUNTIME_STRICT_MODE=true", "-Dgateway.hots=a"];
    expect(address).toThrow("gateway.hots (did you mean gateway.host?)");
    process.argv = ["bun", "main.ts"];
    setEnvironment({ RX_MICRO_RUNTIME_STRICT_MODE: "true", GATEWAY_BACKUP_HOST: "of another namespace" });
    expect(address()).toBe("localhost:9876");
    setEnvironment({ GATEWAY_COLOUR: "red" });
    expect(address).toThrow("for the namespace: 'gateway': GATEWAY_COLOUR");
    setEnvironment({ RX_MICRO_RUNTIME_STRICT_MODE: "yes" });
    expect(address).toThrow("must be true or false");
  });
});

test("the trace says where each value came from", () => {
  configureLogger({ levels: { "rxmicro.config": "DEBUG" } });
  address();
  getConfig(PricingConfig);
  expect(logged("DEBUG").filter((line) => !line.includes("secrets"))).toEqual([
    "Discovering properties for 'gateway' namespace from sources: [DEFAULT_CONFIG_VALUES, RXMICRO_RESOURCE, SEPARATE_RESOURCE, ENVIRONMENT_VARIABLES, SYSTEM_PROPERTIES]",
    "Discovered properties from resources/rxmicro.properties: [gateway.port=9090, gateway.host=localhost]",
    "Discovered properties from resources/gateway.properties: [port=9876]",
    "All properties discovered for 'gateway' namespace",
    expect.stringContaining("Discovering properties for 'pricing'"),
    "Not found: resources/pricing.properties",
    "All properties discovered for 'pricing' namespace",
  ]);
});

describe("instances", () => {
  test("are used as they are, with no source read", () => {
    setEnvironment({ GATEWAY_HOST: "ignored" });
    const own = GatewayConfig.of({ port: 1 });
    configure({ configs: [own, { backup: PricingConfig.of() }], args: ["gateway.port=2"] });
    expect(getConfig(GatewayConfig)).toBe(own);
    expect([address(), address("backup")]).toEqual(["0.0.0.0:1", "0.0.0.0:81"]);
    expect(() => getConfig(PricingConfig, "gateway")).toThrow("configured with a GatewayConfig, but a PricingConfig");
  });

  test("are checked too", () => {
    configure({ configs: GatewayConfig.of({ port: 70_000 }) });
    expect(address).toThrow("gateway.port in the instance given in code: expected a port");
  });

  test.each([
    [{ configs: [new GatewayConfig(), { gateway: new GatewayConfig() }] }, "'gateway' namespace is already configured"],
    [{ configs: [GatewayConfig] }, "got the class GatewayConfig"],
    [{ configs: { "gateway.port": 1 } }, "is not a config instance"],
    [{ sources: ["ENV"] }, "'ENV' is not a config source"],
    [{ sources: "docker" }, "not 'docker'"],
    [{ source: "all" }, "no option 'source'"],
  ])("a bad option changes nothing (%#)", (options, message) => {
    configure({ args: ["gateway.port=4"] });
    expect(messageOf(() => configure(options))).toContain(message);
    expect(address()).toBe("localhost:4");
  });

  test("an argument with no value is refused", () => {
    configure({ args: ["gateway.port", "80"] });
    expect(address).toThrow("gateway.port has no value");
  });
});

describe("a test's overrides", () => {
  test("go on top of everything, nest, and come off in any order", () => {
    const own = GatewayConfig.of({ host: "own" });
    configure({ configs: [own] });
    const undoPort = overrideConfig({ "gateway.port": 0, "gateway.host": undefined });
    expect(address()).toBe("own:0");
    const undoInstance = overrideConfig([GatewayConfig.of({ host: "inner" }), { "gateway.maxIdleTime": "9" }]);
    expect(getConfig(GatewayConfig)).toMatchObject({ host: "inner", port: 8080, maxIdleTime: 9 });
    const undoHost = overrideConfig({ "gateway.host": "top" });
    undoInstance();
    undoInstance();
    expect(address()).toBe("top:0");
    undoHost();
    undoPort();
    expect(getConfig(GatewayConfig)).toBe(own);
    expect(address()).toBe("own:8080");
  });

  test("a mistyped key is an error", () => {
    expect(() => overrideConfig({ port: 0 })).toThrow("'port' is neither a namespace");
    const undo = overrideConfig({ "gateway.prot": 0 });
    const message = messageOf(address);
    undo();
    expect(message).toContain("did you mean gateway.port?");
  });
});
