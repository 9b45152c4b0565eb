import { basename, dirname, resolve } from "node:path";
import { load } from "../database/optional-modules";
import type { Launch, Target } from "./target";

type Environment = Record<string, string>;

interface LogStream {
  on(event: "data", listener: (chunk: unknown) => void): unknown;
}

interface Started {
  getHost(): string;
  getMappedPort(port: number): number;
  logs(): Promise<LogStream>;
}

interface Container {
  withEnvironment(environment: Environment): this;
  withExposedPorts(port: number): this;
  withStartupTimeout(millis: number): this;
  withLogConsumer(consumer: (stream: LogStream) => unknown): this;
  start(): Promise<Started & { stop(): Promise<unknown> }>;
}

interface Compose {
  withEnvironment(environment: Environment): this;
  withStartupTimeout(millis: number): this;
  up(): Promise<{ getContainer(name: string): Started; down(): Promise<unknown> }>;
}

/** The part of the library that is used here. A test checks it against the library's own declarations. */
export interface Testcontainers {
  GenericContainer: new (image: string) => Container;
  DockerComposeEnvironment: new (folder: string, file: string) => Compose;
}

const library = (): Promise<Testcontainers> => load("testcontainers", "", "A service in a container");

export async function startImage(image: string, port: number, launch: Launch): Promise<Target> {
  const container = await new (await library()).GenericContainer(image)
    .withEnvironment({ ...launch.env })
    .withExposedPorts(port)
    .withStartupTimeout(launch.timeoutMillis)
    .withLogConsumer((stream) => follow(stream, launch))
    .start()
    .catch((cause: Error) => {
      throw new Error(`The container of ${image} did not start: ${cause.message}.${launch.output.tail()}`, { cause });
    });
  launch.cleanUp.defer(() => container.stop());
  return targetOf(container, port);
}

export async function startCompose(file: string, service: string, port: number, launch: Launch): Promise<Target> {
  const environment = await new (await library()).DockerComposeEnvironment(dirname(resolve(file)), basename(file))
    .withEnvironment({ ...launch.env })
    .withStartupTimeout(launch.timeoutMillis)
    .up();
  launch.cleanUp.defer(() => environment.down());
  // Compose numbers the containers of a service.
  const container = environment.getContainer(`${service}-1`);
  follow(await container.logs(), launch);
  return targetOf(container, port);
}

/** The library merges the two streams. */
function follow(stream: LogStream, { output }: Launch): void {
  stream.on("data", (chunk) => output.append("stdout", String(chunk)));
}

function targetOf(container: Started, port: number): Target {
  const host = container.getHost();
  return { url: `http://${host.includes(":") ? `[${host}]` : host}:${container.getMappedPort(port)}` };
}
