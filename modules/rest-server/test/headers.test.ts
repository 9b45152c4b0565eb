import { describe, expect, test } from "bun:test";
import type { Int } from "@rxmicro/common";
import {
  AddHeader,
  BaseUrlPath,
  GET,
  Header,
  HeaderMappingStrategy,
  ParameterMappingStrategy,
  POST,
  RemoteAddress,
  RepeatHeader,
  RequestBody,
  RequestMethod,
  RequestUrlPath,
  ResponseBody,
  ResponseStatusCode,
  SetHeader,
} from "@rxmicro/rest";
import type { SocketAddress } from "bun";
import { rawRequest } from "./raw-http";
import { restServiceTest } from "./service-test";

type Stage = "packed" | "sent" | "lost";

@HeaderMappingStrategy()
class Routing {
  @Header() gatewayVersion!: string;
  @Header("UseCache") useCache!: boolean;
}

@HeaderMappingStrategy()
class Lists {
  @Header() joined: Stage[] = ["packed", "sent"];
  @Header() @RepeatHeader() repeated: Stage[] = ["packed", "sent"];
  @Header() @RepeatHeader() setCookie = ["a=1", "b=2"];
  @Header() empty: string[] = [];
  @Header() absent?: string;
  count = 2;
}

class HeaderModels {
  @GET("/model")
  model(routing: Routing) {
    return routing;
  }

  @GET("/plain")
  @HeaderMappingStrategy()
  plain(@Header() gatewayVersion: string, @Header("UseCache") useCache: boolean): Routing {
    return { gatewayVersion, useCache };
  }

  @GET("/header-list")
  @HeaderMappingStrategy()
  headerList(@Header() knownStages: Stage[]) {
    return knownStages;
  }

  @GET("/query-list")
  @ParameterMappingStrategy()
  queryList(knownStages: Set<Stage>) {
    return knownStages;
  }

  @GET("/lists")
  lists() {
    return new Lists();
  }

  @GET("/reflect")
  reflect(text: string): Routing {
    return { gatewayVersion: text, useCache: true };
  }
}

describe("headers and lists", () => {
  const service = restServiceTest(HeaderModels);

  test.each(["/model", "/plain"])("%s reads and writes by strategy and by name, in any case", async (path) => {
    const { headers } = await service.http.get(path, { headers: { "gateway-version": "v1", USECACHE: true } });
    expect([headers.get("Gateway-Version"), headers.get("UseCache")]).toEqual(["v1", "true"]);
  });

  test("a missing header is named", async () => {
    expect((await service.http.get("/model")).body).toEqual({ message: 'Header "Gateway-Version" is required!' });
  });

  test.each([[["packed|sent|lost"]], [["packed", "sent", "lost"]], [["packed||sent", "lost"]]])(
    "the list %j",
    async (values) => {
      const all = '["packed","sent","lost"]';
      expect(
        await rawRequest(service.port, "GET /header-list", ...values.map((value) => `Known-Stages: ${value}`)),
      ).toEndWith(all);
      expect(
        (await service.http.get(`/query-list?${values.map((value) => `known_stages=${value}`).join("&")}`)).text,
      ).toBe(all);
    },
  );

  test("a query list may be empty, but not absent", async () => {
    expect((await service.http.get("/query-list?known_stages=")).body).toEqual([]);
    expect((await service.http.get("/query-list")).body).toEqual({ message: 'Parameter "known_stages" is required!' });
  });

  test("a response's lists are joined or repeated, and empty ones left out", async () => {
    const { headers, body } = await service.http.get("/lists");
    expect([headers.get("joined"), headers.get("repeated"), headers.getSetCookie()]).toEqual([
      "packed|sent",
      "packed, sent",
      ["a=1", "b=2"],
    ]);
    expect([headers.has("empty"), headers.has("absent"), body]).toEqual([false, false, { count: 2 }]);
  });

  test("a line break in a value cannot add a header", async () => {
    const { status, headers } = await service.http.get("/reflect", { query: { text: "a\r\nInjected: 1" } });
    expect([status, headers.has("injected")]).toEqual([500, false]);
  });

  test("every response has the standard headers", async () => {
    for (const path of ["/lists", "/model", "/nothing"]) {
      const { headers } = await service.http.get(path);
      expect([headers.get("server"), headers.get("content-type")]).toEqual(["RxMicro", "application/json"]);
      expect(["date", "content-length", "request-id"].filter((name) => !headers.has(name))).toEqual([]);
    }
  });
});

class Mode {
  @Header("Mode") mode = "model";
}

@BaseUrlPath("/api")
@SetHeader("Mode", "demo")
@AddHeader({ name: "Tier", value: "class" })
class Fixed {
  @GET("/class")
  classOnly(fail = false) {
    if (fail) throw new Error("failed");
  }

  @GET("/method")
  @SetHeader("live", { name: "mode" })
  @AddHeader("Mode", "dropped")
  @AddHeader("Tier", "method")
  @SetHeader("Location", "/next?page=2")
  both() {}

  @GET("/model")
  @SetHeader("Location", "https://example.com/a")
  model() {
    return new Mode();
  }
}

describe("fixed headers", () => {
  const service = restServiceTest(Fixed);
  const headersOf = async (path) => {
    const { headers } = await service.http.get(path);
    return ["mode", "tier", "location"].map((name) => headers.get(name));
  };

  test("come from the class, then the method, then the model", async () => {
    expect(await headersOf("/api/class")).toEqual(["demo", "class", null]);
    expect(await headersOf("/api/method")).toEqual(["live", "class, method", "/api/next?page=2"]);
    expect(await headersOf("/api/model")).toEqual(["model", "class", "https://example.com/a"]);
  });

  test("are not sent with errors", async () => {
    expect(await headersOf("/api/class?fail=true")).toEqual([null, null, null]);
  });
});

class RawRequest {
  @RemoteAddress() address!: string;
  socket!: SocketAddress;
  @RequestUrlPath() path!: string;
  @RequestMethod() method!: string;
  headers!: Headers;
  @RequestBody() bytes!: Uint8Array;
}

class RawResponse {
  constructor(
    @ResponseStatusCode() readonly status: Int,
    readonly headers: Headers,
    @ResponseBody() readonly body: Uint8Array,
  ) {}
}

class Raw {
  @POST("/raw path")
  raw({ address, socket, path, method, headers, bytes }: RawRequest) {
    const seen = [address, socket.port > 0, path, method, headers.get("custom")].join(" ");
    return new RawResponse(201, new Headers({ seen, "content-length": "1" }), bytes);
  }

  @POST("/platform")
  async platform(request: Request, signal: AbortSignal) {
    return new Response(`${await request.text()} ${signal.aborted}`, { status: 202, headers: { own: "1" } });
  }
}

describe("raw parts", () => {
  const service = restServiceTest(Raw);

  test("are bound both ways", async () => {
    const sent = new Uint8Array([0, 255, 10]);
    const { status, headers, bytes } = await service.http.post("/rawpath?a=1", sent, { headers: { Custom: "c" } });
    expect([status, headers.get("seen"), bytes]).toEqual([201, "127.0.0.1 true /rawpath POST c", sent]);
  });

  test("a handler may take the Request and return a Response", async () => {
    const { status, headers, text } = await service.http.post("/platform", "hello");
    expect([status, headers.get("own"), headers.get("server"), text]).toEqual([202, "1", "RxMicro", "hello false"]);
  });
});
