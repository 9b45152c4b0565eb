import { describe, expect, test } from "bun:test";
import type { Int } from "@rxmicro/common";
import { captureLogs } from "@rxmicro/logger/internal";
import { GET, HttpErrorException } from "@rxmicro/rest";
import { NotFoundMessage, SetStatusCode } from "@rxmicro/rest-server";
import { currentRequestId } from "@rxmicro/runtime";
import { EMPTY, interval, map, type Observable, of, throwError } from "rxjs";
import { restServiceTest } from "./service-test";

interface Greeting {
  message: string;
}

const greeting = { message: "Hello" };
let endlessClosed = Promise.withResolvers<void>();

class Results {
  @GET("/void/value")
  nothing(): void {}

  @GET("/void/promise")
  async nothingLater() {}

  @GET("/void/observable")
  nothingObserved(): Observable<void> {
    return of(undefined, undefined);
  }

  @GET("/value")
  value(found = true): Greeting | undefined {
    return found ? greeting : undefined;
  }

  @GET("/promise")
  async promise(found = true): Promise<Greeting | null> {
    return found ? greeting : null;
  }

  @GET("/either")
  either(found = true): Greeting | Promise<Greeting | undefined> {
    return found ? greeting : Promise.resolve(undefined);
  }

  @GET("/observable")
  observable(found = true): Observable<Greeting> {
    return found ? of(greeting) : EMPTY;
  }

  @GET("/observable/failing")
  failing(): Observable<Greeting> {
    return throwError(() => new HttpErrorException(409, "Busy"));
  }

  @GET("/observable/endless")
  ticking() {
    return interval(1).pipe(map((tick) => ({ tick })));
  }

  @GET("/custom")
  @NotFoundMessage("No greeting today")
  custom(): Greeting | undefined {
    return undefined;
  }

  @GET("/teapot")
  @SetStatusCode(418)
  teapot() {}

  @GET("/iterable")
  async *iterable(count: Int, failAt?: Int) {
    for (let index = 0; index < count; index++) {
      await Bun.sleep(1);
      if (index === failAt) throw new HttpErrorException(409, "Busy");
      yield { index, requestId: currentRequestId() };
    }
  }

  @GET("/iterable/endless")
  async *endless(): AsyncIterable<string> {
    try {
      for (;;) {
        yield "x".repeat(1000);
        await Bun.sleep(1);
      }
    } finally {
      endlessClosed.resolve();
    }
  }
}

const service = restServiceTest(Results);

test.each(["value", "promise", "observable"])("a void %s answers 200 with no body", async (form) => {
  const { status, text, headers } = await service.http.get(`/void/${form}`);
  expect([status, text, headers.get("content-type")]).toEqual([200, "", null]);
});

test.each(["/value", "/promise", "/either", "/observable"])("%s answers its model, or 404 when empty", async (path) => {
  expect(await service.http.get(path)).toMatchObject({ status: 200, body: greeting });
  expect(await service.http.get(`${path}?found=false`)).toMatchObject({ status: 404, body: { message: "Not Found" } });
});

test("@NotFoundMessage and @SetStatusCode", async () => {
  expect(await service.http.get("/custom")).toMatchObject({ status: 404, body: { message: "No greeting today" } });
  expect((await service.http.get("/teapot")).status).toBe(418);
});

test("an Observable's error is answered like a thrown one", async () => {
  expect(await service.http.get("/observable/failing")).toMatchObject({ status: 409, body: { message: "Busy" } });
});

test("an Observable with a second value is a 500, and the log says what to do", async () => {
  using logs = captureLogs();
  expect((await service.http.get("/observable/endless")).status).toBe(500);
  expect(String(logs.records.at(-1)?.error)).toContain("toArray()");
});

describe("an AsyncIterable", () => {
  test("is a JSON array, made within the request's context", async () => {
    const { body } = await service.http.get("/iterable?count=3", { headers: { "Request-Id": "r1" } });
    expect(body).toEqual([0, 1, 2].map((index) => ({ index, requestId: "r1" })));
    expect((await service.http.get("/iterable?count=0")).text).toBe("[]");
  });

  test("that fails at once gets the error's status", async () => {
    expect((await service.http.get("/iterable?count=3&failAt=0")).status).toBe(409);
  });

  test("that fails later cuts the connection, and is logged", async () => {
    using logs = captureLogs();
    await expect(service.http.get("/iterable?count=9&failAt=5")).rejects.toThrow();
    expect(logs.records.map(({ message }) => message)).toEqual(["The response failed after it had started"]);
  });

  test.each(["GET", "HEAD"])("is closed when the caller of a %s leaves", async (method) => {
    endlessClosed = Promise.withResolvers();
    const abort = new AbortController();
    expect((await fetch(`${service.url}/iterable/endless`, { method, signal: abort.signal })).status).toBe(200);
    abort.abort();
    await endlessClosed.promise;
  });
});
