export { alternativeFor, setAlternatives } from "./alternatives";
export { type Class, Links } from "./links";
export { runInRequest } from "./request-context";
export { readIfPresent } from "./resources";
export { providedSingleton, provideSingleton, resolveSingleton } from "./singletons";
export { StartupError } from "./startup-error";
