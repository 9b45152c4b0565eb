import { expect, test } from "bun:test";
import { Decimal, type Int, type Long } from "@rxmicro/common";
import { parseJson } from "@rxmicro/json";
import * as validation from "@rxmicro/validation";
import { Email, Matches, MinInt, MinNumber, ValidationError, validate } from "@rxmicro/validation";
import { type Static, Type } from "@sinclair/typebox";

class Payment {
  @Email() email!: string;
  @MinNumber("0.01") amount!: Decimal;
  @MinInt(1) attempt: Int = 1;
  id?: Long;
  at?: Temporal.Instant;
  previous?: Payment;
}

const Shape = Type.Object({ name: Type.String({ minLength: 2 }), points: Type.Array(Type.Integer({ minimum: 0 })) });
const Id = Type.String({ format: "uuid" });

class Drawing {
  @Matches(Shape) shape?: Static<typeof Shape>;
  @Matches(Shape) anything?: unknown;
  @Matches(Id) id?: string;
}

function failure(run) {
  try {
    run();
  } catch (error) {
    expect(error).toBeInstanceOf(ValidationError);
    return error as ValidationError;
  }
  throw new Error("It passed");
}

const email = "info@example.com";

test("gives a real instance with defaults and only its declared fields", () => {
  const payment = validate<Payment>(parseJson(`{"email":"${email}","amount":4.50,"id":9007199254740993,"other":1}`));
  expect(payment).toBeInstanceOf(Payment);
  expect({ ...payment }).toEqual({ email, amount: Decimal.of("4.50"), attempt: 1, id: 9007199254740993n });
});

test("takes values that are converted already", () => {
  const given = { email, amount: Decimal.of("1.0"), attempt: 2, id: 5n, at: Temporal.Instant.fromEpochMilliseconds(0) };
  expect({ ...validate<Payment>(given) }).toEqual(given);
});

test("stops at the first failure unless asked for all", () => {
  const value = { email: "x", amount: 0, attempt: 0 };
  const first = failure(() => validate<Payment>(value));
  expect(first.message).toBe('Invalid parameter "email": Expected a valid email format!');
  expect(first.errors).toEqual([{ field: "email", message: first.message }]);
  const all = failure(() => validate<Payment>(value, { allErrors: true }));
  expect(all.message).toBe(first.message);
  expect(all.errors.map(({ field }) => field)).toEqual(["email", "amount", "attempt"]);
  expect(failure(() => validate<Payment[]>(Array(80).fill(value), { allErrors: true })).errors).toHaveLength(100);
});

test("judges the value as a whole", () => {
  for (const value of [null, undefined, 5, "{}", []])
    expect(failure(() => validate<Payment>(value)).message).toBe("Invalid value: Expected a json object!");
  expect(validate<Payment | undefined>(undefined)).toBeUndefined();
  expect(validation.validate<Int[]>([1])).toEqual([1]);
});

test("takes its type from where its result goes", () => {
  const payment: Payment = validate({ email, amount: 1 });
  expect(payment).toBeInstanceOf(Payment);
});

test("refuses a value that contains itself", () => {
  const value: any = { email, amount: 1 };
  value.previous = value;
  expect(failure(() => validate<Payment>(value)).message).toBe("Invalid value: It is nested too deeply!");
});

test("@Matches names the part that breaks the schema", () => {
  const shape = { name: "ab", points: [1] };
  expect(validate<Drawing>({ shape, anything: shape, id: crypto.randomUUID() }).anything).toEqual(shape);
  expect(failure(() => validate<Drawing>({ shape: { name: "ab", points: [1, -1] } })).message).toBe(
    'Invalid parameter "shape.points[1]": Expected integer to be greater or equal to 0!',
  );
  const { errors } = failure(() =>
    validate<Drawing>({ shape: 1, anything: { name: "a" }, id: "x" }, { allErrors: true }),
  );
  expect(errors.map(({ field }) => field).sort()).toEqual(["anything.name", "anything.points", "id", "shape"]);
});
