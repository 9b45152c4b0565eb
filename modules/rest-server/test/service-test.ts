import { restServiceTest as plainServiceTest } from "@rxmicro/test";

/** `restServiceTest`, but with a plugin when on-elysia.test.ts asks for one, which puts Elysia before the routes. */
export function restServiceTest(controllers, options = {}) {
  const plugins = process.env.TEST_ON_ELYSIA ? [(app) => app] : [];
  return plainServiceTest(controllers, { plugins, ...options });
}
