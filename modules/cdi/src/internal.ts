export { loadResource, typedConverter } from "./resources/load";
