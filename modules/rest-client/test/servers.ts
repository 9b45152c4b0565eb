import { afterAll, beforeAll, beforeEach } from "bun:test";
import { overrideConfig } from "@rxmicro/config/internal";

/** Points a namespace at a URL for as long as the result lives. */
export function pointAt(namespace, url, settings = {}) {
  const entries = Object.entries({ connectionString: url, ...settings });
  return configured(Object.fromEntries(entries.map(([name, value]) => [`${namespace}.${name}`, value])));
}

export function configured(values) {
  return { [Symbol.dispose]: overrideConfig(values) };
}

/** A loopback server for the enclosing tests, which records requests and answers with `server.answer`. */
export function recordingServer(namespace?, settings = {}, tls?) {
  const server = { url: "", requests: [], last: undefined, answer: (_request) => new Response() };
  const setUp = new DisposableStack();
  beforeAll(() => {
    const running = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      tls,
      async fetch(request) {
        const { pathname, search } = new URL(request.url);
        const { method, headers, signal } = request;
        server.last = {
          method,
          path: pathname,
          target: pathname + search,
          headers: headers.toJSON(),
          body: await request.text(),
          signal,
        };
        server.requests.push(server.last);
        return server.answer(server.last);
      },
    });
    setUp.defer(() => running.stop(true));
    server.url = running.url.origin;
    if (namespace) setUp.use(pointAt(namespace, server.url, settings));
  });
  beforeEach(() => Object.assign(server, { requests: [], last: undefined, answer: () => new Response() }));
  afterAll(() => setUp.dispose());
  return server;
}

/** A loopback server that does as it likes with the socket once a request has come. */
export function rawServer(onRequest) {
  const open = new Set();
  const listener = Bun.listen({
    hostname: "127.0.0.1",
    port: 0,
    socket: { open: (socket) => void open.add(socket), close: (socket) => void open.delete(socket), data: onRequest },
  });
  return { url: `http://127.0.0.1:${listener.port}`, open, [Symbol.dispose]: () => listener.stop(true) };
}

export async function failureOf(promise) {
  let result;
  try {
    result = await promise;
  } catch (error) {
    return error;
  }
  throw new Error(`Expected a failure, but got ${Bun.inspect(result)}`);
}

export async function until(condition) {
  for (let waited = 0; !condition(); waited += 5) {
    if (waited > 4000) throw new Error(`Still false: ${condition}`);
    await Bun.sleep(5);
  }
}
