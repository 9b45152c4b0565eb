export type { IncludeMode, ResourceOptions } from "@rxmicro/common/internal";
export {
  Description,
  Example,
  type ExampleValue,
  IncludeDescription,
  type IncludeOptions,
  ResourceDefinition,
  ResourceGroupDefinition,
  type TextOptions,
  Title,
} from "./decorators";
export {
  ModelExceptionErrorResponse,
  type ModelExceptionErrorResponseOptions,
  SimpleErrorResponse,
  type SimpleErrorResponseOptions,
} from "./error-decorators";
