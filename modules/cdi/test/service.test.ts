import { describe, expect, test } from "bun:test";
import { getBean } from "@rxmicro/cdi";
import { TestProject } from "@rxmicro/dev";
import { GET } from "@rxmicro/rest";
import { startRestServer } from "@rxmicro/rest-server";
import { componentTest } from "@rxmicro/test";
import { layeredProject } from "./layered-project";

const closed: string[] = [];

class Cache {
  [Symbol.dispose]() {
    closed.push("cache");
  }
}
class Healthy {
  constructor(readonly cache: Cache) {}
  @GET("/healthy") get() {}
  [Symbol.dispose]() {
    closed.push("healthy");
  }
}
class Failing {
  @GET("/failing") get() {}
  async postConstruct() {
    throw new Error("no licence");
  }
}

describe("a server whose second controller fails to start", () => {
  componentTest(Cache, { config: { "http-server.host": "127.0.0.1", "http-server.port": 0 } });

  test("closes what did start, in reverse order", async () => {
    const before = getBean(Cache);
    await expect(startRestServer(Healthy, Failing)).rejects.toThrow("no licence");
    expect(closed).toEqual(["healthy", "cache"]);
    expect(getBean(Cache)).not.toBe(before);
  });
});

test("a project of 1,000 beans in one chain builds and starts, with each bean made once", async () => {
  using project = new TestProject(layeredProject(1000));
  expect(await project.run(["src/main.ts"])).toMatchObject({ stdout: "1000\n", stderr: "", exitCode: 0 });
}, 120_000);
