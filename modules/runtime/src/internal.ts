export { alternativeFor, type Replacement } from "./beans/alternatives";
export { type BeanClass, linkBean, linkLateClass, type Need } from "./beans/definitions";
export { openScope } from "./beans/scope";
export { awaitedBeanFor, beanFor, providedSingleton, provideSingleton, resolveSingleton } from "./beans/singletons";
export * from "./databases";
export { type Class, Links } from "./links";
export { currentRequest, runInRequest } from "./request-context";
export { readIfPresent } from "./resources";
export { StartupError } from "./startup-error";
