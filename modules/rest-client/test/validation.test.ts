import { describe, expect, test } from "bun:test";
import type { Int } from "@rxmicro/common";
import { TestProject } from "@rxmicro/dev";
import { GET, Header, PUT, UnexpectedResponseException, ValidationException } from "@rxmicro/rest";
import { getRestClient, RestClient } from "@rxmicro/rest-client";
import { DisableValidation, Email, MinInt } from "@rxmicro/validation";
import type { Observable } from "rxjs";
import { configured, failureOf, recordingServer } from "./servers";

export class Account {
  @Email() email!: string;
}

export class Team {
  @Header("X-Seats") @MinInt(1) seats!: Int;
  members!: Account[];
}

@RestClient()
export abstract class Accounts {
  @GET() abstract find: () => Promise<Account | undefined>;
  @GET() abstract team: () => Promise<Team>;
  @GET() @DisableValidation() abstract trusting: () => Promise<Account>;
  @PUT() abstract save: (team: Team, signal?: AbortSignal) => Promise<void>;
  @PUT() abstract observe: (account: Account) => Observable<void>;
}

const server = recordingServer("rest-client");
const accounts = () => getRestClient(Accounts);
const [good, bad] = [{ email: "desk@example.com" }, { email: "example.com" }];

describe("a reply", () => {
  test("that keeps its constraints is given", async () => {
    server.answer = () => Response.json(good);
    expect(await accounts().find()).toEqual(good);
  });

  test.each([
    ["find", bad, 1, 'Invalid parameter "email": Expected a valid email format!'],
    ["team", { members: [good, bad] }, 1, 'Invalid parameter "members[1].email": Expected a valid email format!'],
    ["team", { members: [] }, 0, 'Invalid header "X-Seats": Expected that '],
  ])("to %s of %j with %d seats is refused", async (name, body, seats, message) => {
    server.answer = () => Response.json(body, { headers: { "X-Seats": String(seats) } });
    const error = await failureOf(accounts()[name]());
    expect(error).toBeInstanceOf(UnexpectedResponseException);
    expect(error.message).toStartWith(`Response is invalid: ${message}`);
    expect(error.message).not.toContain("answered");
  });

  test("is only read under @DisableValidation", async () => {
    server.answer = () => Response.json(bad);
    expect(await accounts().trusting()).toEqual(bad);
  });
});

describe("a request", () => {
  test("is not checked by default", async () => {
    await accounts().save({ seats: 0, members: [bad] });
    expect(server.requests).toHaveLength(1);
  });

  test("throws at once if the config asks for checks, and is not sent", async () => {
    using _ = configured({ "rest-client.enableAdditionalValidations": true });
    expect(() => void accounts().save({ seats: 1, members: [bad] })).toThrow('Invalid parameter "members[0].email"');
    expect(() => void accounts().save({ seats: 0, members: [] })).toThrow('Invalid header "X-Seats"');
    expect(() => void accounts().save({ seats: 1 })).toThrow('Parameter "members" is required!');
    expect(() => void accounts().observe(bad)).toThrow(ValidationException);
    await accounts().save({ seats: 1, members: [good] });
    expect(server.requests).toHaveLength(1);
  });
});

test("a project may have requests fail their result, and replies go unchecked", async () => {
  using project = new TestProject(
    {
      "rxmicro.config.ts": `import { defineConfig } from "@rxmicro/processor";
        export default defineConfig({ requestValidationMode: "RETURN_ERROR_SIGNAL", generateValidators: { clientResponse: false } });`,
      "src/main.ts": `
        import { PUT } from "@rxmicro/rest";
        import { getRestClient, RestClient } from "@rxmicro/rest-client";
        import { Email } from "@rxmicro/validation";
        class Account { @Email() email!: string }
        @RestClient() abstract class Accounts { @PUT() abstract save: (account: Account) => Promise<Account> }
        const accounts = getRestClient(Accounts);
        console.log(await accounts.save({ email: "nowhere" }).catch((error) => error.name));
        console.log((await accounts.save({ email: "desk@example.com" })).email);`,
    },
    ["validation"],
  );
  server.answer = () => Response.json(bad);
  const env = { REST_CLIENT_CONNECTION_STRING: server.url, REST_CLIENT_ENABLE_ADDITIONAL_VALIDATIONS: "true" };
  expect(await project.run(["src/main.ts"], env)).toEqual({
    stdout: "ValidationException\nexample.com\n",
    stderr: "",
    exitCode: 0,
  });
  expect(server.requests).toHaveLength(1);
}, 60_000);
