import type { Context } from "../../feature";
import { type Annotation, findAnnotation } from "../../model/annotation";
import type { Member, SourceClass } from "../../model/source";
import type { Signature } from "../../model/types";
import type { Source } from "../../read/source";
import { literal } from "../../write/code";
import type { Output } from "../../write/output";
import { DEFAULT_NAMESPACE, ISOLATION_LEVELS, TRANSACTIONAL } from "./ids";
import { SQL_RULES } from "./rules";
import { sql } from "./write-values";

export interface TransactionalMethod {
  readonly type: SourceClass;
  readonly member: Member;
  readonly annotation: Annotation;
  readonly signature: Signature | undefined;
}

/** Each is found in the class that has its body. An override inherits the decorator. */
export function readTransactionalMethods(source: Source): Promise<TransactionalMethod[]> {
  const found = source.classes.flatMap((type) =>
    type.members.flatMap((member) => {
      const annotation = findAnnotation(member, TRANSACTIONAL);
      return annotation && member.kind === "method" && !member.static && member.owner === type.declaration
        ? [{ type, member, annotation }]
        : [];
    }),
  );
  return Promise.all(
    found.map(async (each) => ({ ...each, signature: await source.signatureOf(each.type, each.member) })),
  );
}

export function checkTransactional({ member, annotation, signature }: TransactionalMethod, context: Context): void {
  const { isolationLevel, configNameSpace } = context
    .argument(annotation, 0)
    .options("isolationLevel", "configNameSpace");
  isolationLevel.oneOf(ISOLATION_LEVELS, "READ_COMMITTED");
  configNameSpace.string(DEFAULT_NAMESPACE);
  const reject = (problem: string): void =>
    context.diagnostics.error(SQL_RULES.transactional, member.location, `${member.name} ${problem}.`);
  if (member.access === "#private" || member.name.startsWith("["))
    reject("cannot be reached by name from outside its class");
  else if (!signature?.result.promise) reject("must return a Promise, whose end is the end of the transaction");
  else if (signature.result.stream) reject("gives a stream, which would be read after its transaction has ended");
}

export function writeTransactional(methods: readonly TransactionalMethod[], output: Output): void {
  for (const [type, ofClass] of Map.groupBy(methods, (method) => method.type)) {
    output.linkClass(type, "transactions", (file) =>
      ofClass.map(({ member, annotation }) => {
        const args = [
          `${file.reference(type.declaration)}.prototype`,
          ...[member.name, ...annotation.arguments].map(literal),
        ];
        return `${sql(file, "wrapInTransaction")}(${args.join(", ")});`;
      }),
    );
  }
}
