import { expect, test } from "bun:test";
import { Decimal } from "@rxmicro/common";
import { JsonArray, JsonNumber, JsonObject, parseJson, toJsonValue, writeJson } from "../src";

const text = '{"box":{"width":20},"sizes":[5,7.50],"label":"fragile","sealed":true,"note":null}';

test.each([
  ["text", () => JsonObject.parse(text)],
  ["parsed data", () => JsonObject.from(parseJson(text))],
])("reads typed members of %s", (_, wrap) => {
  const parcel = wrap();
  expect(parcel.getJsonObject("box")).toEqual(new JsonObject().set("width", 20));
  expect(parcel.getJsonObject("box")).not.toEqual(new JsonObject().set("width", 21));
  expect(parcel.getJsonArray("sizes")).toEqual(new JsonArray().add(5).add(Decimal.of("7.50")));
  expect(parcel.getJsonArray("sizes")).not.toEqual(new JsonArray().add(5).add(7.5));
  expect(parcel.getJsonArray("sizes").getNumber(0).toInt()).toBe(5);
  expect([parcel.getString("label"), parcel.getBoolean("sealed"), parcel.get("note")]).toEqual(["fragile", true, null]);
  expect([parcel.has("note"), parcel.has("toString"), parcel.size]).toEqual([true, false, 5]);
  expect([`${parcel}`, writeJson(parcel), JSON.stringify(parcel)]).toEqual([text, text, text]);
});

test("equality ignores the order of members", () => {
  expect(JsonObject.parse('{"a":1,"b":2}')).toEqual(JsonObject.parse('{"b":2,"a":1}'));
});

test("a wrong or missing value is named by its path", () => {
  const parcel = JsonObject.parse(text);
  expect(() => parcel.getJsonArray("sizes").getString(1)).toThrow("Expected a string at $.sizes[1] but found a number");
  expect(() => parcel.getJsonObject("box").getNumber("x")).toThrow("Expected a number at $.box.x but found nothing");
  expect(() => parcel.getJsonObject("note")).toThrow("Expected an object at $.note but found null");
  expect(() => JsonArray.parse("{}")).toThrow("Expected an array at $ but found an object");
  expect(() => JsonObject.from([])).toThrow("Expected an object at $ but found an array");
  expect(() => new JsonArray().set(0, 1)).toThrow("no item 0");
});

test("a nested wrapper writes through, and a stored value is a copy", () => {
  const tags = ["a"];
  const root = new JsonObject().set("tags", tags).set("gone", 1).set("gone", undefined).set("__proto__", 1n);
  root.getJsonArray("tags").add("b").set(0, null);
  expect(root.toString()).toBe('{"tags":[null,"b"],"__proto__":1}');
  expect(tags).toEqual(["a"]);
});

test("both wrappers iterate", () => {
  expect([...JsonArray.from(new Set([1, "a"]))]).toEqual([JsonNumber.of(1), "a"]);
  expect([...JsonObject.from({ a: true })]).toEqual([["a", true]]);
});

test("toJsonValue builds what parseJson gives", () => {
  const expected = { box: { width: 20 }, sizes: [5n, Decimal.of("7.50")], label: "fragile", sealed: true, note: null };
  expect(parseJson(text)).toEqual(toJsonValue(expected));
});
