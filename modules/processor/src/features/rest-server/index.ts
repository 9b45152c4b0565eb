import type { Feature } from "../../feature";
import { checkServer } from "./check";
import { type ServerModel, server } from "./model";
import { readServer } from "./read";
import { SERVER_RULES } from "./rules";
import { writeServer } from "./write";

export const restServerFeature: Feature<ServerModel> = {
  rules: SERVER_RULES,
  decorators: {
    [server("SetStatusCode")]: { on: ["method"] },
    [server("NotFoundMessage")]: { on: ["method"] },
    [server("EnableCrossOriginResourceSharing")]: { on: ["class"] },
    [server("StaticResources")]: { on: ["class"], repeatable: true },
  },
  read: readServer,
  check: checkServer,
  write: writeServer,
};
