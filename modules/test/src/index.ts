export type { HttpRequestOptions, HttpResponse, HttpValues, TestHttpClient } from "./http/http-client";
export { type RestServiceTest, type RestServiceTestOptions, restServiceTest } from "./service/rest-service-test";
