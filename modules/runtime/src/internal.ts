export { type Class, Links } from "./links";
export { runInRequest } from "./request-context";
export { readIfPresent } from "./resources";
export { resolveSingleton } from "./singletons";
export { StartupError } from "./startup-error";
