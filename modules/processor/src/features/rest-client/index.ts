import type { Feature } from "../../feature";
import { checkClients } from "./check";
import { type ClientModel, client } from "./model";
import { readClients } from "./read";
import { CLIENT_RULES } from "./rules";
import { writeClients } from "./write";

export const restClientFeature: Feature<ClientModel> = {
  rules: CLIENT_RULES,
  decorators: {
    [client("RestClient")]: { on: ["class"] },
    [client("Retry")]: { on: ["class", "abstract property"] },
    [client("CircuitBreaker")]: { on: ["class", "abstract property"] },
    [client("Fallback")]: { on: ["class", "abstract property"] },
  },
  options: ["requestValidationMode"],
  read: readClients,
  components: ({ clients }) => clients.map(({ source }) => ({ provided: source.declaration })),
  beanRoots: ({ clients }) =>
    clients.flatMap(({ operations }) => operations.flatMap(({ fallback }) => fallback?.bean ?? [])),
  check: checkClients,
  write: writeClients,
};
