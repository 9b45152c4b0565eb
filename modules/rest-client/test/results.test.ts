import { expect, test } from "bun:test";
import type { Int, Long } from "@rxmicro/common";
import {
  GET,
  HEAD,
  Header,
  RequestId,
  ResponseBody,
  ResponseStatusCode,
  UnexpectedResponseException,
} from "@rxmicro/rest";
import { getRestClient, HttpClientCallFailedException, RestClient } from "@rxmicro/rest-client";
import { firstValueFrom, type Observable, toArray } from "rxjs";
import { failureOf, recordingServer, until } from "./servers";

export class Parcel {
  id!: Long;
  grams: Int = 1;
  get heavy() {
    return this.grams > 100;
  }
}

export class Page {
  @ResponseStatusCode() status!: Int;
  @Header("X-Total") total!: Int;
  @Header("X-Zones") zones!: string[];
  @Header("Set-Cookie") cookies?: string[];
  @RequestId() requestId?: string;
  items?: Parcel[];
}

class Raw {
  headers!: Headers;
  @ResponseBody() bytes!: Uint8Array;
}

class Text {
  @ResponseBody() text!: string;
}

@RestClient()
export abstract class Parcels {
  @GET() abstract one: () => Promise<Parcel>;
  @GET() abstract find: () => Promise<Parcel | undefined>;
  @GET() abstract orNull: () => Promise<Parcel | null>;
  @GET() abstract list: () => Promise<Parcel[]>;
  @GET() abstract totals: () => Promise<Record<string, Int>>;
  @GET() abstract anything: () => Promise<unknown>;
  @GET() abstract page: () => Promise<Page>;
  @GET() abstract raw: () => Promise<Raw>;
  @GET() abstract text: () => Promise<Text>;
  @GET() abstract response: () => Promise<Response>;
  @HEAD() abstract size: () => Promise<{ length: Header<Long, "Content-Length"> } | undefined>;
  @GET() abstract each: () => AsyncIterable<Parcel>;
  @GET() abstract observe: (signal?: AbortSignal) => Observable<Parcel | undefined>;
  @GET() abstract observeNothing: () => Observable<void>;
}

const server = recordingServer("rest-client");
function answering(body, init?) {
  server.answer = () => new Response(body, init);
  return getRestClient(Parcels);
}

test("a class arrives as an instance, with every digit and its defaults", async () => {
  const parcel = await answering('{"id":9007199254740993,"extra":1}').one();
  expect(parcel).toBeInstanceOf(Parcel);
  expect({ ...parcel, heavy: parcel.heavy }).toEqual({ id: 9007199254740993n, grams: 1, heavy: false });
});

test("lists, maps and unknown JSON", async () => {
  expect(await answering('[{"id":1}]').list()).toEqual([{ id: 1n, grams: 1 }]);
  expect(await answering('{"a":1}').totals()).toEqual({ a: 1 });
  expect(await answering("[true]").anything()).toEqual([true]);
});

test("404 is a result only where the type has a place for it", async () => {
  const client = answering("Gone", { status: 404 });
  expect([await client.find(), await client.orNull(), await client.size()]).toEqual([undefined, null, undefined]);
  expect(await failureOf(client.one())).toBeInstanceOf(HttpClientCallFailedException);
  expect(await failureOf(answering("", { status: 500 }).find())).toBeInstanceOf(HttpClientCallFailedException);
});

test("204 is an absent result, but an empty 200 is not", async () => {
  expect(await answering(null, { status: 204 }).find()).toBeUndefined();
  expect(await answering("null").orNull()).toBeNull();
  expect(await failureOf(answering(null, { status: 204 }).one())).toBeInstanceOf(UnexpectedResponseException);
  expect(await failureOf(answering("").find())).toBeInstanceOf(UnexpectedResponseException);
  expect(await failureOf(answering("null").find())).toBeInstanceOf(UnexpectedResponseException);
});

test("a model takes the status and headers, whatever their case", async () => {
  const cookies = ["a=1; Expires=Wed, 21 Oct 2026 07:28:00 GMT", "b=2"];
  const headers = [
    ["x-total", "9"],
    ["X-ZONES", "a|b"],
    ["X-Zones", "c"],
    ["request-id", "r"],
    ...cookies.map((each) => ["Set-Cookie", each]),
  ];
  expect({ ...(await answering('{"items":[]}', { status: 206, headers }).page()) }).toEqual({
    status: 206,
    total: 9,
    zones: ["a", "b", "c"],
    cookies,
    requestId: "r",
    items: [],
  });
  expect({ ...(await answering(null, { status: 204, headers: { "X-Total": "0" } }).page()) }).toEqual({
    status: 204,
    total: 0,
    zones: [],
  });
  expect((await failureOf(answering("{}").page())).message).toStartWith(
    'Response is invalid: Header "X-Total" is required!',
  );
});

test("raw bodies, in the charset that the reply names", async () => {
  const raw = await answering(Uint8Array.of(255, 0), { headers: { "X-A": "1" } }).raw();
  expect([raw.bytes, raw.headers.get("x-a")]).toEqual([Uint8Array.of(255, 0), "1"]);
  expect((await answering("é").text()).text).toBe("é");
  expect(
    (await answering(Uint8Array.of(233), { headers: { "Content-Type": "text/plain; charset=ISO-8859-1" } }).text())
      .text,
  ).toBe("é");
  expect(await failureOf(answering(Uint8Array.of(233)).text())).toBeInstanceOf(UnexpectedResponseException);
});

test("a Response is given decoded", async () => {
  const response = await answering(Bun.gzipSync("plain"), {
    status: 201,
    headers: { "Content-Encoding": "gzip" },
  }).response();
  expect([response.status, response.headers.get("content-encoding"), await response.text()]).toEqual([
    201,
    null,
    "plain",
  ]);
});

test("HEAD may describe a body beyond the size limit", async () => {
  expect(await answering(new Uint8Array(17 * 2 ** 20)).size()).toEqual({ length: 17n * 2n ** 20n });
});

test("an AsyncIterable gives the items of an array, and calls only when iterated", async () => {
  const items = answering('[{"id":1},{"id":2}]').each();
  await Bun.sleep(10);
  expect(server.requests).toEqual([]);
  expect((await Array.fromAsync(items)).map(({ id }) => id)).toEqual([1n, 2n]);
});

test("an Observable calls for each subscriber, and gives one value or the failure", async () => {
  const parcel = answering('{"id":1}').observe();
  expect(await firstValueFrom(parcel.pipe(toArray()))).toEqual([{ id: 1n, grams: 1 }]);
  expect(await firstValueFrom(answering("").observeNothing())).toBeUndefined();
  answering("", { status: 404 });
  expect(await firstValueFrom(parcel)).toBeUndefined();
  answering("", { status: 500 });
  expect(await failureOf(firstValueFrom(parcel))).toBeInstanceOf(HttpClientCallFailedException);
  expect(server.requests).toHaveLength(4);
});

test("unsubscribing aborts the call", async () => {
  server.answer = () => new Promise(() => {});
  const subscription = getRestClient(Parcels).observe(new AbortController().signal).subscribe();
  await until(() => server.last);
  subscription.unsubscribe();
  await until(() => server.last.signal.aborted);
  expect(server.requests).toHaveLength(1);
});
