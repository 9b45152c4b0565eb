import type { Feature } from "../../feature";
import { checkValidation } from "./check";
import { CONSTRAINTS, CUSTOM, DISABLE_VALIDATION } from "./constraints";
import { readValidation, type ValidationModel } from "./read";
import { VALIDATION_RULES } from "./rules";
import { writeValidation } from "./write";

export const validationFeature: Feature<ValidationModel> = {
  rules: VALIDATION_RULES,
  decorators: {
    ...Object.fromEntries([...CONSTRAINTS.keys(), CUSTOM].map((id) => [id, { on: ["field", "parameter"] }])),
    [DISABLE_VALIDATION]: { on: ["class", "method", "abstract property"] },
  },
  options: ["generateValidators"],
  read: readValidation,
  check: checkValidation,
  write: writeValidation,
};
