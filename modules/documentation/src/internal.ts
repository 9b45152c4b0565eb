export { serveDocumentation } from "./serve/routes";
