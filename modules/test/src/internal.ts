export { linkedAlternative } from "./beans/alternative";
export { linkedComponentTest } from "./beans/component-test";
