export { type Decorator, unprocessed } from "./decorator";
export { show } from "./format";
