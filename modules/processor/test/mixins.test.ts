import { expect, test } from "bun:test";
import { TestProject, typeCheckWithGenerated } from "@rxmicro/dev";

test("a class inherits through a mixin as it does directly", async () => {
  using project = new TestProject({
    "src/main.ts": `
      import { Inject } from "@rxmicro/cdi";
      import { Config } from "@rxmicro/config";
      import { BaseUrlPath, GET, POST } from "@rxmicro/rest";
      import { Guard, type RequestGuard, startRestServer } from "@rxmicro/rest-server";

      function Started<B extends new (...args: any[]) => object>(base: B) {
        return class extends base {
          started = false;
          constructor(...args: any[]) { super(...args); }
          postConstruct() { this.started = true; }
        };
      }

      class Clock { hour = 7 }
      class Timed { @Inject() clock!: Clock }
      const StartedTimed = Started(Timed);
      class Shift extends StartedTimed {}

      class Sized extends Config { size = 1 }
      class CrewConfig extends Started(Sized) {}

      class Named { name: string; constructor(name: string) { this.name = name.toUpperCase(); } }
      class Worker extends Started(Named) {}

      @BaseUrlPath("/crew")
      class Listing { @GET("/all") all() { return { all: true }; } }

      class Crew extends Started(Listing) {
        constructor(private readonly shift: Shift, private readonly config: CrewConfig) { super(); }
        @POST("/") add({ name }: Worker) {
          return { name, hour: this.shift.clock.hour, started: this.shift.started, size: this.config.size };
        }
      }

      class Closed implements RequestGuard { authorize() { return false; } }
      @Guard(Closed) abstract class Guarded {}
      class Safe extends Started(class extends Guarded {}) { @GET("/safe") open() {} }

      await using server = await startRestServer(Crew, Safe);
      console.log((await fetch(server.url + "/safe")).status);
      console.log(await (await fetch(server.url + "/crew/all")).text());
      console.log(await (await fetch(server.url + "/crew", { method: "POST", body: '{"name":"a"}' })).text());`,
  });
  const { stdout, stderr } = await project.run(["src/main.ts"], {
    HTTP_SERVER_HOST: "127.0.0.1",
    HTTP_SERVER_PORT: "0",
    LOGGER_LEVEL: "WARN",
    CREW_SIZE: "4",
  });
  expect(stderr + stdout).toBe('403\n{"all":true}\n{"name":"A","hour":7,"started":true,"size":4}\n');
  expect(await typeCheckWithGenerated(project.root)).toBe("");
}, 60_000);
