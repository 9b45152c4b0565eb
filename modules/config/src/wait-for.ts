import { getLogger } from "@rxmicro/logger";
import { ConfigError } from "./config-error";
import { DURATION, durationToMillis } from "./values/duration";
import { PORT } from "./values/scalars";
import { tryParse } from "./values/value-type";

const COMMAND = "wait-for";
const USAGE = "Write: [--type=tcp-socket] [--timeout=10] host:port, and join several with &.";
const RETRY_MS = 500;
const DEFAULT_TIMEOUT_MS = 10_000;

interface Destination {
  readonly address: string;
  readonly hostname: string;
  readonly port: number;
  readonly timeout: number;
}

/**
 * Waits until TCP ports accept connections, and throws if one does not in time. They are named by the text given, or
 * else by the arguments after `wait-for` or the variable `WAIT_FOR`. With none of these it returns at once.
 * @example
 * await waitFor("--timeout=30s db:5432 & cache:6379");
 */
export async function waitFor(destinations: string | readonly string[] = process.argv.slice(2)): Promise<void> {
  const text = typeof destinations === "string" ? destinations : fromArgumentsOrEnvironment(destinations);
  if (text === undefined) return;
  const stop = new AbortController();
  try {
    await Promise.all(
      text
        .split("&")
        .map(parseDestination)
        .map((each) => waitUntilOpen(each, stop.signal)),
    );
  } finally {
    stop.abort();
  }
}

function fromArgumentsOrEnvironment(args: readonly string[]): string | undefined {
  const variable = process.env["WAIT_FOR"]?.trim() || undefined;
  const start = args.indexOf(COMMAND);
  if (start < 0) return variable;
  if (variable) throw new ConfigError(`Both the ${COMMAND} arguments and the WAIT_FOR variable are given. Use one.`);
  // Settings may stand after the command too.
  return args
    .slice(start)
    .filter((arg) => !/^(-D|[\w][\w-]*\.[\w.-]+=)/.test(arg))
    .join(" ");
}

function parseDestination(text: string): Destination {
  const fail = (problem: string): never => {
    throw new ConfigError(`${COMMAND}: ${problem}. ${USAGE}`);
  };
  let timeout = DEFAULT_TIMEOUT_MS;
  const addresses: string[] = [];
  for (const word of text.split(/\s+/).filter((each) => each !== "" && each !== COMMAND)) {
    if (word.startsWith("--timeout=")) {
      const duration = tryParse(DURATION, word.slice("--timeout=".length).replace(/^\d+$/, "$&s"));
      timeout =
        duration?.sign === 1
          ? durationToMillis(duration)
          : fail(`${word} is not a positive number of seconds or a duration`);
    } else if (!word.startsWith("-")) addresses.push(word);
    else if (word !== "--type=tcp-socket") fail(`${word} is not supported`);
  }
  const [address = ""] = addresses;
  if (addresses.length !== 1) fail(`expected one address, but found ${addresses.length}`);
  const [, bracketed, plain, portText = ""] = /^(?:\[([^\]]+)\]|([^:/]+)):(\d+)$/.exec(address) ?? [];
  const port = PORT.parse(portText) || fail(`'${address}' is not a host and a port from 1 to 65535`);
  return { address, hostname: (bracketed ?? plain) as string, port, timeout };
}

async function waitUntilOpen(destination: Destination, stopped: AbortSignal): Promise<void> {
  const { address, timeout } = destination;
  const deadline = performance.now() + timeout;
  const left = (): number => Math.max(0, deadline - performance.now());
  for (let attempt = 0; !stopped.aborted; attempt++) {
    const failure = await tryConnect(destination, Math.min(Math.max(left(), RETRY_MS), DEFAULT_TIMEOUT_MS), stopped);
    if (failure === undefined || stopped.aborted) return;
    if (left() === 0)
      throw new ConfigError(`tcp socket '${address}' is not available yet! Waited ${timeout} ms: ${failure}`);
    if (attempt === 0) getLogger("rxmicro.config").info("Waiting up to ? ms for ?", timeout, address);
    await Bun.sleep(Math.min(RETRY_MS, left()));
  }
}

/** Gives the reason if the port does not accept a connection. */
function tryConnect(
  { hostname, port }: Destination,
  timeout: number,
  signal: AbortSignal,
): Promise<string | undefined> {
  const socket = process.getBuiltinModule("node:net").connect({ host: hostname, port, timeout, signal });
  return new Promise<string | undefined>((resolve) => {
    socket.on("connect", () => resolve(undefined));
    socket.on("timeout", () => resolve("no answer"));
    socket.on("error", (error: NodeJS.ErrnoException) => resolve(error.code ?? error.message));
  }).finally(() => socket.destroy());
}
