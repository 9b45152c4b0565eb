import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { load } from "../database/optional-modules";

const PORT = 27017;

interface Container {
  withExposedPorts(port: number): this;
  withWaitStrategy(strategy: unknown): this;
  start(): Promise<{ getHost(): string; getMappedPort(port: number): number }>;
}

interface Testcontainers {
  GenericContainer: new (image: string) => Container;
  Wait: { forLogMessage(message: RegExp): unknown };
}

/** Whether Testcontainers has a runtime to try. It looks at settings and files only, and connects to nothing. */
export function hasContainerRuntime(): boolean {
  const { RXMICRO_TEST_CONTAINERS, DOCKER_HOST, XDG_RUNTIME_DIR } = process.env;
  if (RXMICRO_TEST_CONTAINERS === "false") return false;
  const inHome = [".testcontainers.properties", ".docker/run/docker.sock", ".docker/desktop/docker.sock"];
  const files = [
    "/var/run/docker.sock",
    ...inHome.map((file) => `${homedir()}/${file}`),
    ...(XDG_RUNTIME_DIR ? [`${XDG_RUNTIME_DIR}/docker.sock`] : []),
  ];
  return Boolean(DOCKER_HOST) || process.platform === "win32" || files.some((file) => existsSync(file));
}

/** Starts MongoDB and gives its connection string. Testcontainers removes it when this process ends. */
export async function startMongoContainer(image: string): Promise<string> {
  const { GenericContainer, Wait } = await load<Testcontainers>("testcontainers", "", "MongoDB in a container");
  const container = await new GenericContainer(image)
    .withExposedPorts(PORT)
    .withWaitStrategy(Wait.forLogMessage(/Waiting for connections/i))
    .start();
  return `mongodb://${container.getHost()}:${container.getMappedPort(PORT)}/?directConnection=true`;
}
