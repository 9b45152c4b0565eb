import { load } from "./optional-modules";
import type { Server } from "./throwaway";

interface Container {
  withEnvironment(environment: Record<string, string>): this;
  withExposedPorts(port: number): this;
  withWaitStrategy(strategy: unknown): this;
  start(): Promise<{ getHost(): string; getMappedPort(port: number): number; stop(): Promise<unknown> }>;
}

interface Testcontainers {
  GenericContainer: new (image: string) => Container;
  Wait: { forLogMessage(message: RegExp, times: number): unknown };
}

/** A PostgreSQL in Docker. Testcontainers removes it when this process ends. */
export async function startContainer(image: string): Promise<Server> {
  const { GenericContainer, Wait } = await load<Testcontainers>("testcontainers", "", "A database in a container");
  const password = crypto.randomUUID();
  const container = await new GenericContainer(image)
    .withEnvironment({ POSTGRES_PASSWORD: password })
    .withExposedPorts(5432)
    // The image starts the server once to set it up, and then for good.
    .withWaitStrategy(Wait.forLogMessage(/database system is ready to accept connections/, 2))
    .start();
  return {
    urlOf: (database) =>
      `postgres://postgres:${password}@${container.getHost()}:${container.getMappedPort(5432)}/${database}`,
    stop: async () => void (await container.stop()),
  };
}
