import type { Context, Feature } from "../../feature";
import { extendsClass } from "../../model/source";
import { comment, literal } from "../../write/code";
import type { Output } from "../../write/output";
import { checkRepository, commentsQueries } from "../data/repositories";
import { methodHead, writeRepository } from "../data/write-repository";
import { DOCUMENT_ID } from "./entities";
import { KnownFields } from "./known-fields";
import { OPERATION_IDS } from "./operation";
import { type Plan, planMethod } from "./plan";
import { MONGO_REPOSITORY, type MongoRepository, readMongoRepositories } from "./read";
import { MONGO_RULES } from "./rules";
import { lowerFirst, mongo } from "./write-mapping";
import { writeMethod } from "./write-method";

const DEFAULT_NAMESPACE = "mongo";

interface CheckedRepository {
  readonly repository: MongoRepository;
  readonly collection: string;
  readonly namespace: string;
  readonly plans: readonly Plan[];
}

interface MongoModel {
  readonly repositories: readonly MongoRepository[];
  /** Filled in by `check`. */
  readonly checked: CheckedRepository[];
}

export const mongoFeature: Feature<MongoModel> = {
  rules: MONGO_RULES,
  decorators: {
    [MONGO_REPOSITORY]: { on: ["class"] },
    [DOCUMENT_ID]: { on: ["field"] },
    ...Object.fromEntries(OPERATION_IDS.map((id) => [id, { on: ["abstract property"] }])),
  },
  read: async (source, context) => ({ repositories: await readMongoRepositories(source, context), checked: [] }),
  components: ({ repositories }) => [
    {
      type: "mongodb#MongoClient",
      defaultNamespace: DEFAULT_NAMESPACE,
      getter: ["@rxmicro/data-mongo", "getMongoClient"],
    },
    ...repositories.map(({ type }) => ({ provided: type.declaration })),
  ],
  check({ repositories, checked }, context) {
    checked.push(...repositories.map((repository) => check(repository, context)));
  },
  write({ checked }, output, context) {
    for (const each of checked) write(each, output, context);
  },
};

function check(repository: MongoRepository, context: Context): CheckedRepository {
  const { annotation, entities } = repository;
  const options = context.argument(annotation, 0).options("collection", "configNameSpace", "entity");
  const collection = options.collection.string();
  if (options.collection.value === collection && /^$|[$\0]|^\.|\.$|\.\./.test(collection))
    context.diagnostics.error(MONGO_RULES.storedName, annotation.location, `"${collection}" cannot name a collection.`);
  for (const each of options.entity.items()) {
    if ((each.reference()?.kind ?? "class") !== "class") each.reject("must be a class");
  }
  const fields = new KnownFields(entities);
  const plans = checkRepository(repository, context).flatMap(
    ([method, operation]) => planMethod(method, operation, fields, context) ?? [],
  );
  return { repository, collection, namespace: options.configNameSpace.string("") || DEFAULT_NAMESPACE, plans };
}

function write(
  { repository, collection, namespace, plans }: CheckedRepository,
  output: Output,
  context: Context,
): void {
  const { declaration } = repository.type;
  writeRepository(repository, output, (file) => {
    const handle = file.declare(
      declaration,
      "collection",
      `${lowerFirst(declaration.name.replace(/Repository$/, ""))}Collection`,
      (own) =>
        `const ${own} = new ${mongo(file, "RepositoryCollection")}(${[declaration.name, namespace, collection].map(literal).join(", ")});`,
    );
    const handWritten = extendsClass(repository.type, "@rxmicro/data-mongo#AbstractMongoRepository");
    const members = plans.map((plan) => [
      commentsQueries(repository, context) && plan.operation.written.map(comment),
      `${methodHead(file, repository, plan.method)} ${writeMethod(file, plan, handle)};`,
    ]);
    if (handWritten)
      members.unshift([
        "static {",
        `${mongo(file, "linkCollection")}(${file.reference(declaration)}, ${handle});`,
        "}",
      ]);
    return members.map((member, index) => [index > 0 && "", member]);
  });
}
