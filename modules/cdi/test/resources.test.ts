import { afterEach, beforeEach, expect, test } from "bun:test";
import { join } from "node:path";
import * as cdi from "@rxmicro/cdi";
import { getBean, getBeanAsync, Resource, type ResourceConverter } from "@rxmicro/cdi";
import type { Decimal } from "@rxmicro/common";
import { shutdown } from "@rxmicro/runtime";

const directory = join(import.meta.dir, "resources");
const limits = { maxItems: 20, nested: { on: true } };
const labels = { title: "Corner shop", footer: "Open daily" };

beforeEach(() => {
  process.env.SHOP_FILES = directory;
});
afterEach(async () => {
  delete process.env.SHOP_FILES;
  await shutdown();
});

interface Zone {
  code: string;
  fee: Decimal;
}

class Embedded {
  @Resource("classpath:limits.json") limits!: Record<string, unknown>;
  @Resource("classpath:zones.json") zones!: Zone[];
  @Resource("classpath:labels.properties") labels!: Map<string, string>;
  @Resource("limits.json", { converterClass: cdi.ClasspathJsonObjectResourceConverter }) named!: Record<string, any>;
}

test("reads JSON objects, JSON arrays and properties from the resources, as their declared types", () => {
  const bean = getBean(Embedded);
  expect([bean.limits, bean.named]).toEqual([limits, limits]);
  expect(bean.zones.map(({ fee }) => fee.toString())).toEqual(["4.5", "12345678901234567890.01"]);
  expect(bean.labels).toEqual(new Map(Object.entries(labels)));
});

class OnDisk {
  @Resource("file://${SHOP_FILES}/limits.json") limits!: Map<string, unknown>;
  zones: unknown[] = [];
  constructor(@Resource("${SHOP_FILES}/labels.properties") readonly labels: { title: string; footer: string }) {}
  @Resource("${SHOP_FILES}/zones.json") setZones(zones: unknown[]) {
    this.zones = zones;
  }
}

test("reads files into fields, parameters and setters, with variables in the path", () => {
  const bean = getBean(OnDisk);
  expect(Object.fromEntries(bean.limits)).toEqual(limits);
  expect(bean.labels).toEqual(labels);
  expect(bean.zones[0]).toEqual({ code: "eu", fee: 4.5 });
});

test("a variable that is not set is an error", () => {
  delete process.env.SHOP_FILES;
  expect(() => getBean(OnDisk)).toThrow("needs the environment variable SHOP_FILES, which is not set");
});

class Absent {
  @Resource("classpath:absent.json") data!: unknown[];
}
class Lenient {
  @Resource("classpath:absent.json", { optional: true }) data: unknown[] = ["default"];
  @Resource("classpath:labels.properties", { optional: true }) labels: Record<string, string> = {};
}
class WrongShape {
  @Resource("classpath:limits.json") limits!: { maxItems: string };
}
class NotJson {
  @Resource("classpath:labels.properties", { converterClass: cdi.ClasspathJsonArrayResourceConverter }) list!: string[];
}

test("a missing resource is an error, unless it is optional", () => {
  expect(() => getBean(Absent)).toThrow("Resource 'classpath:absent.json' not found");
  expect({ ...getBean(Lenient) }).toEqual({ data: ["default"], labels });
});

test("contents that do not parse, or do not fit the type, name the resource and the fault", () => {
  expect(() => getBean(WrongShape)).toThrow(/Resource 'classpath:limits.json' cannot be read: .*"maxItems"/);
  expect(() => getBean(NotJson)).toThrow("Resource 'classpath:labels.properties' cannot be read: ");
});

class Splitter {
  split = (text: string) => text.trim().split("\n");
}
class LinesConverter implements ResourceConverter<string[]> {
  constructor(private readonly splitter: Splitter) {}
  async convert(path: string) {
    return (await Bun.file(path).exists()) ? this.splitter.split(await Bun.file(path).text()) : undefined;
  }
}
class UrlConverter implements ResourceConverter<URL> {
  convert(path: string) {
    return new URL(path);
  }
}
class Custom {
  @Resource("${SHOP_FILES}/labels.properties", { converterClass: LinesConverter }) lines!: string[];
  @Resource("${SHOP_FILES}/absent.txt", { converterClass: LinesConverter, optional: true }) absent = ["default"];
  @Resource("https://shop.example/terms", { converterClass: UrlConverter }) url!: URL;
}

test("a custom converter is a bean, and may be async", async () => {
  expect({ ...(await getBeanAsync(Custom)) }).toEqual({
    lines: ["title=Corner shop", "footer = Open daily"],
    absent: ["default"],
    url: new URL("https://shop.example/terms"),
  });
});

test("the built-in converters work by hand", () => {
  const properties = new Map(Object.entries(labels));
  expect(new cdi.ClasspathJsonObjectResourceConverter().convert("classpath:limits.json")).toEqual(limits);
  expect(new cdi.ClasspathJsonArrayResourceConverter().convert("zones.json")).toHaveLength(2);
  expect(new cdi.ClasspathPropertiesResourceConverter().convert("classpath:labels.properties")).toEqual(properties);
  expect(new cdi.FileJsonObjectResourceConverter().convert(`${directory}/limits.json`)).toEqual(limits);
  expect(new cdi.FileJsonArrayResourceConverter().convert(`file://${directory}/zones.json`)).toHaveLength(2);
  expect(new cdi.FilePropertiesResourceConverter().convert(`${directory}/labels.properties`)).toEqual(properties);
  expect(new cdi.FilePropertiesResourceConverter().convert(`${directory}/absent.properties`)).toBeUndefined();
});
