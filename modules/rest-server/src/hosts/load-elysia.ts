/** Loads Elysia only for a service that uses it. A `require` bundles, and lets `restRoutes` stay synchronous. */
export function loadElysia(): typeof import("./elysia-host") {
  return require("./elysia-host");
}
