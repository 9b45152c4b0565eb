export { missingResult } from "./errors";
export { feed } from "./observe";
export { linkRepository } from "./repositories";
export { isAscending } from "./sort-order";
