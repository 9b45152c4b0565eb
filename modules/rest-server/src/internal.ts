export { linkController, linkException } from "./definitions";
export type { Exchange } from "./http/exchange";
export { completionOf, onlyValueOf } from "./http/observables";
export { copyHeaders, joinHeader, repeatHeader, setHeader } from "./http/response-headers";
export { staticFiles } from "./static-files";
