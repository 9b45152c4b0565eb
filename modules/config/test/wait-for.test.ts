import { expect, test } from "bun:test";
import { waitFor } from "@rxmicro/config";
import { setEnvironment, useCleanState } from "./set-up";

const { logged } = useCleanState();
const listen = (port = 0) => Bun.listen({ hostname: "127.0.0.1", port, socket: { data() {} } });

function closedPort() {
  using server = listen();
  return server.port;
}

test("waits until every port is open", async () => {
  using open = listen();
  const port = closedPort();
  const waiting = waitFor([
    "-Da.b=1",
    "wait-for",
    "--type=tcp-socket",
    `127.0.0.1:${open.port}`,
    "&",
    "--timeout=PT20S",
    `127.0.0.1:${port}`,
    "shop.size=1",
  ]);
  while (logged("INFO").length === 0) await Bun.sleep(5);
  using _late = listen(port);
  await waiting;
  expect(logged("INFO")).toEqual([`Waiting up to 20000 ms for 127.0.0.1:${port}`]);
});

test("gives up after the timeout", async () => {
  const address = `127.0.0.1:${closedPort()}`;
  setEnvironment({ WAIT_FOR: `--timeout=50ms ${address}` });
  await expect(waitFor([])).rejects.toThrow(`tcp socket '${address}' is not available yet! Waited 50 ms: ECONNREFUSED`);
  await expect(waitFor(["wait-for", address])).rejects.toThrow("Both the wait-for arguments and the WAIT_FOR variable");
});

test("has nothing to wait for unless told", async () => {
  await expect(waitFor(["serve"])).resolves.toBeUndefined();
});

test.each([
  ["127.0.0.1", "is not a host and a port"],
  ["127.0.0.1:0", "is not a host and a port"],
  ["--timeout=5", "expected one address, but found 0"],
  ["--timeout=soon", "--timeout=soon is not a positive number"],
  ["--type=http", "--type=http is not supported"],
])("refuses %j", async (text, message) => {
  await expect(waitFor(text)).rejects.toThrow(message);
});
