import { diagnosticCases } from "@rxmicro/dev";

const prelude = `
  import { Config, DefaultConfigValue } from "@rxmicro/config";
  import { AddQueryParameter, GET, HEAD, Header, Parameter, POST, RemoteAddress, RepeatQueryParameter, type RequestBody, SetHeader } from "@rxmicro/rest";
  import { CircuitBreaker, Fallback, type HttpClient, RestClient, RestClientConfig, Retry } from "@rxmicro/rest-client";
  interface Pet { name: string }`;
const client = (members, decorators = "") => `@RestClient() ${decorators} abstract class C { ${members} }`;
const RUN = "@GET() abstract run: (id: string) => Promise<Pet>;";

diagnosticCases(
  {
    "a concrete class": "@RestClient() class C {} // RX6001 must be an abstract class",
    "a generic class": "@RestClient() abstract class C<T> {} // RX6001 type parameters",
    "a constructor with arguments": `${client("constructor(readonly a: string) {}")} // RX6001 cannot take arguments`,
    "a fake that extends a client": `${client(RUN)}\nclass Fake extends C { run = async () => ({ name: "" }) }`,
    "a base class of a client": `@Retry() abstract class B { ${RUN} }\n@RestClient() abstract class C extends B {}`,
    "no method decorator": `${client("abstract run: () => Promise<void>")} // RX6002 no method decorator`,
    "two method decorators": `${client(`@POST() ${RUN}`)} // RX6002 more than one`,
    "an abstract method": `${client("abstract run(): Promise<void>")} // RX6002 must be a property`,
    "an overloaded call": `${client("@GET() abstract run: { (): Promise<void>; (a: string): Promise<void> }")} // RX6002 overloaded`,
    "a decorated field": `${client("@GET() abstract run: string")} // RX6002 not a function`,
    "a decorated hand-written method": `${client("@GET() async run() {}")} // RX6002 hand-written`,
    "a call outside a client": `abstract class C { ${RUN} } // RX6003 @GET has no effect`,
    "a policy on a controller": "@Retry() class C { @GET() run() {} } // RX6003 @Retry",
    "a static parameter on a controller":
      '@AddQueryParameter("a", "b") class C { @GET() run() {} } // RX6003 @AddQueryParameter',
    "a policy on a hand-written method": `${client("@Retry() async run() {}")} // RX1005`,
    "a synchronous result": `${client("@GET() abstract run: () => Pet")} // RX6004 must return`,
    "a body from HEAD": `${client("@HEAD() abstract run: () => Promise<Pet>")} // RX6004 HEAD`,
    "a bare value": `${client("@GET() abstract run: () => Promise<string>")} // RX2009`,
    "a list of models with headers": `class M { @Header() a = "" } // RX2006 nested\n${client("@GET() abstract run: () => AsyncIterable<M>")}`,
    "another kind of config":
      "class K extends Config {}\n@RestClient({ configClass: K }) abstract class C {} // RX6005 extends RestClientConfig",
    "a bad namespace": '@RestClient({ configNameSpace: "a/b" }) abstract class C {} // RX6005 not a namespace',
    "an unknown default": `${client("", '@DefaultConfigValue("hots", "a")')} // RX3006 hots`,
    "an unknown property": `${client(RUN, '@SetHeader("A", "${acessKey}")')} // RX6006 Did you mean 'accessKey'`,
    "an unclosed expression": `${client(`@AddQueryParameter("a", "\${host") ${RUN}`)} // RX6006 starts no`,
    "a list in an expression":
      'class L extends RestClientConfig { zones: string[] = [] }\n@RestClient({ configClass: L }) @SetHeader("A", "${zones}") abstract class C {} // RX6006 single value',
    "a bad static name": `${client("", '@AddQueryParameter("a=b", "c")')} // RX2007`,
    "an unbound variable": `${client('@GET("/${id}") abstract run: () => Promise<void>')} // RX2003`,
    "a variable with two values": client(`@GET("/\${id}") abstract run: (
      id: string, // RX2005 more than one value
      pet: { id: string }, // RX2005 more than one value
    ) => Promise<void>`),
    "a server's binding": `class M { @RemoteAddress() a = "" } // RX2006 client's request\n${client("@GET() abstract run: (m: M) => Promise<void>")}`,
    "a repeat in a JSON body": `class M { @Parameter() @RepeatQueryParameter() a = [""] } // RX2005 JSON body\n${client("@POST() abstract run: (m: M) => Promise<void>")}`,
    "a raw body on GET": `${client("@GET() abstract run: (a: RequestBody<string>) => Promise<void>")} // RX2004 cannot have a body`,
    "a raw body beside JSON": `${client("@POST() abstract run: (a: RequestBody<string>, b: string) => Promise<void>")} // RX2005 raw body`,
    "an unknown fallback": `${client(`@Fallback("other") ${RUN}`)} // RX6007 no other public or protected method other`,
    "a method as its own fallback": `${client(`@Fallback("run") ${RUN}`)} // RX6007 no other`,
    "a private fallback": `${client(`@Fallback("f") ${RUN} private f() { return { name: "" } }`)} // RX6007 no other`,
    "a fallback with other parameters": `${client(`@Fallback("f") ${RUN} f(id: number) { return { name: "" } }`)} // RX6007 argument 1`,
    "a fallback with more parameters": `${client(`@Fallback("f") ${RUN} f(id: string, n: number) { return { name: "" } }`)} // RX6007 neither`,
    "a fallback with another result": `${client(`@Fallback("f") ${RUN} async f() { return undefined }`)} // RX6007 the result of run`,
    "a fallback that only throws": client(`@Fallback("f") ${RUN} f(id: string, error: Error): never { throw error }`),
    "a method's name on a class": `${client(RUN, '@Fallback("f")')} // RX6007 takes a class`,
    "a fallback class that covers nothing": `class F { other() {} }\n${client(RUN, "@Fallback(F)")} // RX6007 stands in`,
    "a retried POST": `${client("@POST() @Retry() abstract run: () => Promise<void>")} // RX6008 never repeated`,
    "bad options": `${client(RUN, "@Retry({ maxAttempts: 0 })")} // RX1004 maxAttempts`,
    "an unknown option": `${client(RUN, "@CircuitBreaker({ threshold: 1 })")} // RX1004 no option "threshold"`,
  },
  { prelude },
);
