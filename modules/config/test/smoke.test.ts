import { expect, test } from "bun:test";
import { Config, getConfig, Secret } from "@rxmicro/config";
import { maskSecrets, overrideConfig } from "@rxmicro/config/internal";

class ShopConfig extends Config {
  port = 80;
  host = "a";
  @Secret() key?: string;
  timeout = Temporal.Duration.from("PT1S");
  @Secret() set connectionString(value: string) {
    this.host = new URL(value).hostname;
  }
}
test("binds", () => {
  process.env.SHOP_CONNECTION_STRING = "http://b";
  const undo = overrideConfig({ "shop.port": 0, "shop.timeout": "30s", "shop.key": "k" });
  expect(String(getConfig(ShopConfig))).toBe("ShopConfig{port=0, host=b, key=********, timeout=PT30S}");
  undo();
  expect(maskSecrets("a")).toBe("a");
});
