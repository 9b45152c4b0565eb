export { type Alternative, type AlternativeOptions, type Alternatives, alternative } from "./beans/alternative";
export { type ComponentTest, type ComponentTestOptions, componentTest } from "./beans/component-test";
export { type TestDatabase, type TestDatabaseOptions, testDatabase } from "./database/test-database";
export type { HttpRequestOptions, HttpResponse, HttpValues, TestHttpClient } from "./http/http-client";
export { type HttpClientMock, httpClientMock } from "./http-mock/http-client-mock";
export type { HttpMockValues, HttpRequestMock, MockedRequest } from "./http-mock/request-mock";
export type { HttpResponseMock } from "./http-mock/response-mock";
export {
  type MongoCall,
  type MongoDatabaseMock,
  mockMongoDatabase,
  prepareMongoOperationMocks,
} from "./mongo/mock-database";
export {
  AggregateOperationMock,
  CountDocumentsOperationMock,
  DeleteOperationMock,
  DistinctOperationMock,
  EstimatedDocumentCountMock,
  FindOperationMock,
  InsertOperationMock,
  UpdateOperationMock,
} from "./mongo/operation-mocks";
export { type TestMongo, type TestMongoOptions, testMongo } from "./mongo/test-mongo";
export { type RestServiceTest, type RestServiceTestOptions, restServiceTest } from "./service/rest-service-test";
