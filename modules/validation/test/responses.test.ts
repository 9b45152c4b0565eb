import { describe, expect, test } from "bun:test";
import type { Int } from "@rxmicro/common";
import { GET, Header, HttpErrorException, POST, ValidationException } from "@rxmicro/rest";
import { EnableCrossOriginResourceSharing } from "@rxmicro/rest-server";
import { restServiceTest } from "@rxmicro/test";
import { DisableValidation, Email, MinInt, MinSize, ValidationError, validate } from "@rxmicro/validation";

class Member {
  @Email() email!: string;
  @MinSize(1) roles?: Set<string>;
  friends?: Record<string, Member | null>;
  badge?: { kind: "gold"; since: Int } | { kind: "none" };
}

class Counted {
  @Header("X-Count") @MinInt(0) count!: Int;
  message!: string;
}

@DisableValidation()
class Loose {
  @Email() email!: string;
  name!: string;
}

class Refusal extends HttpErrorException {
  constructor(@Email() readonly contact: string) {
    super(409);
  }
}

let result: any;

@EnableCrossOriginResourceSharing()
class Members {
  @GET("/one") async one(): Promise<Member | undefined> {
    return result;
  }
  @GET("/list") list(): Member[] {
    return result;
  }
  @GET("/stream") async *stream(): AsyncIterable<Member> {
    yield* result;
  }
  @GET("/counted") counted(): Counted {
    return result;
  }
  @GET("/loose") loose(): Loose {
    return result;
  }
  @GET("/unchecked") @DisableValidation() unchecked(): Member {
    return result;
  }
  @GET("/refuse") refuse(): void {
    throw new Refusal(result);
  }
  @POST("/join") join(_member: Member) {}
  @GET("/escape") escape(): void {
    validate<Member>(result);
  }
  @GET("/blame") blame(): void {
    try {
      validate<Member>(result);
    } catch (error) {
      throw error instanceof ValidationError ? ValidationException.of(error.errors) : error;
    }
  }
}

const email = "info@example.com";
const BAD_EMAIL = "Expected a valid email format!";
const INVALID: [string, unknown, string][] = [
  ["/one", { email: "x" }, `Invalid parameter "email": ${BAD_EMAIL}`],
  ["/one", { email: null }, 'Parameter "email" is required!'],
  ["/one", { email, roles: new Set([""]) }, 'Invalid parameter "roles[0]": Empty string is not valid value!'],
  ["/one", { email, friends: { a: null, b: {} } }, 'Parameter "friends.b.email" is required!'],
  ["/one", { email, badge: { kind: "gold" } }, 'Parameter "badge.since" is required!'],
  ["/list", [{ email }, null], 'Parameter "[1]" is required!'],
  ["/stream", [{ email: "x" }], `Invalid parameter "email": ${BAD_EMAIL}`],
  ["/counted", { count: -1, message: "a" }, 'Invalid header "X-Count": Expected that value >= 0, but actual is -1!'],
  ["/counted", { count: 1 }, 'Parameter "message" is required!'],
  ["/refuse", "x", `Invalid parameter "contact": ${BAD_EMAIL}`],
];

describe("with additional validations", () => {
  const service = restServiceTest(Members, { config: { "rest-server.enableAdditionalValidations": true } });

  test.each(INVALID)("%s %j answers 500", async (path, value, message) => {
    result = value;
    expect(await service.http.get(path)).toMatchObject({
      status: 500,
      body: { message: `Response is invalid: ${message}` },
    });
  });

  test.each([
    ["/one", { email, roles: new Set(["a"]), friends: { a: null }, badge: { kind: "none" } }, 200],
    ["/one", undefined, 404],
    ["/stream", [{ email }, { email }], 200],
    ["/loose", { email: "x" }, 200],
    ["/unchecked", { email: "x" }, 200],
    ["/refuse", email, 409],
  ])("%s %j passes", async (path, value, status) => {
    result = value;
    expect((await service.http.get(path)).status).toBe(status);
  });
});

describe("by default", () => {
  const service = restServiceTest(Members);

  test.each(INVALID)("%s %j is sent as it is", async (path, value) => {
    result = value;
    expect((await service.http.get(path)).status).toBe(path === "/refuse" ? 409 : 200);
  });

  test("a refused request carries the CORS headers", async () => {
    const { status, headers } = await service.http.post(
      "/join",
      { email: "x" },
      { headers: { Origin: "https://example.com" } },
    );
    expect(status).toBe(400);
    expect(headers.has("access-control-allow-origin")).toBe(true);
  });

  test("a ValidationError is the service's fault, unless the handler says otherwise", async () => {
    result = { email: "x" };
    const message = `Invalid parameter "email": ${BAD_EMAIL}`;
    expect(await service.http.get("/escape")).toMatchObject({
      status: 500,
      body: { message: "Internal Server Error" },
    });
    expect(await service.http.get("/blame")).toMatchObject({
      status: 400,
      body: { message, errors: [{ field: "email", message }] },
    });
  });
});
