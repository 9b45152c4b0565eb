import type { Rule } from "../../check/diagnostics";

export const MONGO_RULES = {
  syntax: {
    code: "RX8001",
    title: "A Mongo template does not parse",
    remedy: "Write relaxed JSON, such as `{email: ?, age: {$gte: 18}}`.",
  },
  shape: {
    code: "RX8002",
    title: "A Mongo template does not have the shape that its option needs",
    remedy: "Write it as you would for the same command in the MongoDB shell.",
  },
  unknownField: {
    code: "RX8003",
    title: "A Mongo template names a field that the entity lacks",
    remedy: "Use the stored name. If another class has the field, list that class in `entity` of @MongoRepository.",
  },
  placeholderPosition: {
    code: "RX8004",
    title: "A placeholder stands for a name, code or a whole clause",
    remedy: "Write that part out in the template, or build the command in a hand-written method.",
  },
  argumentType: {
    code: "RX8005",
    title: "A parameter's type does not suit its placeholder",
    remedy: "Give the parameter the type of the field, or check the order of the parameters.",
  },
  documentId: {
    code: "RX8006",
    title: "An entity's document id is missing, unwanted or of the wrong type",
    remedy: "Put @DocumentId() on one field of a value type, an enum or ObjectId.",
  },
  storedName: {
    code: "RX8007",
    title: "A name cannot be used in MongoDB",
    remedy: "Choose another name; for a field, give it with @Column.",
  },
  pagingOverridden: {
    code: "RX8008",
    title: "A paging parameter overrides the decorator's limit or skip (warning)",
    remedy: "Remove the option, or make the parameter optional so that the option is its default.",
  },
  projectedAway: {
    code: "RX8009",
    title: "A projection leaves out a field that the result requires (warning)",
    remedy: "Return a `Pick` of the projected fields, or make the field optional.",
  },
} as const satisfies Record<string, Rule>;
