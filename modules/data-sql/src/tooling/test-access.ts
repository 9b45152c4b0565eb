// What the test kit's datasets and SQL mocks load.
export { replaceBackend } from "../pools";
export { comparable, mockRows } from "./mock-rows";
export { databaseOf, TestConnection } from "./test-connection";
