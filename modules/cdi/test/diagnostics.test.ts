import { expect, test } from "bun:test";
import { diagnosticCases, TestProject } from "@rxmicro/dev";

const prelude = `import { Autowired, defineQualifier, Factory, getBean, Inject, Named, PostConstruct, Qualifier, Resource, type Supplier } from "@rxmicro/cdi";
export interface Clock {}`;

diagnosticCases(
  {
    "a missing bean, even in a class that nothing uses": `
      class Shop { @Inject() clock!: Clock } // RX5001 Can't inject Clock into 'Shop.clock': Bean not found.`,
    "a point in a REST client": `
      import { RestClient } from "@rxmicro/rest-client";
      class Signer {}
      @RestClient() abstract class Bank { @Inject() signer!: Signer } // RX5013 has no effect in Bank`,
    "a class that only looks like an implementation": `
      class Lookalike {}
      getBean<Clock>(); // RX5001 Can't inject Clock: Bean not found.`,
    "a name that no bean has, with no fallback to the type": `
      class Quartz implements Clock {}
      class Shop { @Inject() @Named("atomic") clock!: Clock } // RX5001 Candidates: Quartz named "quartz"`,
    "other type arguments": `
      interface Store<T> { item?: T }
      class Texts implements Store<string> {}
      getBean<Store<number>>(); // RX5001 which is a Store<string>`,
    "plain values and classes of the platform": `
      class Shop {
        constructor(name: string, // RX5001 Can't inject string into 'Shop.name'
          tags: string[], // RX5001 Array<string>
          cache: Map<string, Clock>) {} // RX5001 Map<string, Clock>
      }
      getBean(Shop);`,
    "an undecorated class that nothing asks for is no bean": `
      class Money { constructor(amount: number) {} postConstruct(now: Date) {} }`,
    "several beans, even for an optional point": `
      class Quartz implements Clock {}
      class Atomic implements Clock {}
      class Shop { @Inject({ optional: true }) clock!: Clock } // RX5002 Detected a few implementations for type: Clock.`,
    "a cycle of fields": `
      class A { @Inject() b!: B }
      class B { @Inject() a!: A } // RX5003 circular dependencies: A -> B -> A.`,
    "a cycle through an interface": `
      class Shop { constructor(clock: Clock) {} }
      class Quartz implements Clock { constructor(shop: Shop) {} } // RX5003 Shop -> Quartz -> Shop
      getBean(Shop);`,
    "a cycle through a factory": `
      class Shop { constructor(clock: Clock) {} }
      @Factory() class Clocks implements Supplier<Clock> {
        constructor(shop: Shop) {} // RX5003 Shop -> Clocks.get() -> Clocks -> Shop
        get() { return {}; }
      }
      getBean(Shop);`,
    "a bean that needs itself": `
      class Loop implements Clock { @Inject() inner!: Clock } // RX5003 Loop -> Loop`,
    "a generic bean that never ends": `
      class Nest<T> { constructor(inner: Nest<T[]>) {} } // RX5003 ever longer type arguments
      getBean<Nest<string>>();`,
    "#private members": `
      class Shop {
        @Inject() #clock!: Clock; // RX5004 #clock is #private
        @PostConstruct() #start() {} // RX5004 #start is #private
      }`,
    "constructors that cannot be called": `
      class Hidden { private constructor() {} } // RX5005 is private
      class Twice { constructor(a: Hidden); constructor(a: Hidden, b: number); constructor() {} } // RX5005 is overloaded
      getBean(Twice);`,
    "malformed injection points": `
      class Shop {
        @Inject() setBoth(a: Clock, b: Clock) {} // RX5006 exactly one parameter
        @Inject() get clock() { return {}; } // RX5006 is a getter
        @Named("quartz") forgotten?: Clock; // RX5006 has @Named but no @Inject
        @Inject() @Autowired() twice?: Clock; // RX5006 cannot be combined
        @Inject() static shared: Clock; // RX1005
        @Inject({ required: false }) wrong?: Clock; // RX1004 has no option "required"
      }`,
    "malformed qualifiers": `
      const Main = defineQualifier();
      @Named(" ") class Blank {} // RX5007 blank
      @Qualifier("@x") class At {} // RX5007 starts with
      @Named("a") @Main() class Two {} // RX5007 @Main cannot be combined with @Named`,
    "malformed post-construct methods": `
      class Two {
        @PostConstruct() start() {}
        postConstruct() {} // RX5008 a second post-construct method
      }
      class Takes { @PostConstruct() start(now: Date) {} } // RX5008 must not take parameters
      class Gives { @PostConstruct() async start() { return 1; } } // RX5008 must return void, not number
      class Static { static postConstruct() {} } // RX5008 must not be static
      getBean(Static);`,
    "malformed factories": `
      class Two {
        @Factory() static a() { return new Two(); }
        @Factory() static b() { return new Two(); } // RX5009 more than one
      }
      class Takes { @Factory() static of(size: number) { return new Takes(); } } // RX5009 must not take parameters
      class Other { @Factory() static of() { return new Two(); } } // RX5009 must return Other
      class Instance { @Factory() of() { return this; } } // RX1005
      @Factory() class Idle {} // RX5009 has no get() method
      @Factory() class Needy { get(size: number): Clock { return {}; } } // RX5009 must not take parameters
      @Factory() class Vague { get() { return { a: 1 }; } } // RX5009 must return a class, an interface or an alias`,
    "resources that no converter fits": `
      class Shop {
        @Resource("terms.txt") a!: string; // RX5010 neither a .json nor a .properties file
        @Resource("https://shop.example/a.json") b!: unknown[]; // RX5010 is a URL
        @Resource("a.json") c!: string; // RX5010 cannot be read as string
        @Resource("a.properties") d!: Map<string, number>; // RX5010 cannot be read as Map<string, number>
        @Resource("") e!: unknown[]; // RX1004 must not be empty
      }`,
    "calls that name no bean": `
      class Shop {}
      export const a = <T>(type: new () => T) => getBean(type); // RX5011 The class in this call
      export const b = <T>() => getBean<T>(); // RX5011 The type in this call, T,
      export const c = (name: string) => getBean(Shop, { name }); // RX5011 The name in this call
      getBean(); // RX5011 The type in this call, unknown,`,
  },
  { prelude },
);

test("a report has the whole chain and the candidates, and a test's class is not one", async () => {
  using project = new TestProject({
    "src/shop.ts": `import { getBean } from "@rxmicro/cdi";
      export interface Clock {}
      interface Tax {}
      class Vat implements Tax {}
      class Duty implements Tax {}
      class Till { constructor(clock: Clock, tax: Tax) {} }
      class Shop { constructor(till: Till) {} }
      getBean(Shop);`,
    "test/fakes.ts": `import type { Clock } from "../src/shop";
      export class FakeClock implements Clock {}`,
  });
  expect((await project.diagnose()).map(({ message }) => message.split("\n"))).toEqual([
    [
      "Can't inject Clock into 'Till.clock': Bean not found.",
      "  Chain: Shop -> Till -> Clock",
      '  Candidates: FakeClock named "fakeClock" (test/fakes.ts), which belongs to a test',
    ],
    [
      "Detected a few implementations for type: Tax.",
      "  Chain: Shop -> Till -> Tax",
      '  Candidates: Duty named "duty" (src/shop.ts); Vat named "vat" (src/shop.ts)',
    ],
  ]);
}, 60_000);

test("mocks and end-to-end tests among the sources are no candidates", async () => {
  const fake = 'import type { Clock } from "../shop";\nexport class Fake implements Clock {}';
  using project = new TestProject({
    "src/shop.ts": `${prelude}\nclass Quartz implements Clock {}\nclass Shop { @Inject() clock!: Clock }`,
    "src/__mocks__/clock.ts": fake,
    "src/shop/__fixtures__/clock.ts": fake.replace("../", "../../"),
    "src/orders/shop.e2e-spec.ts": fake,
  });
  expect(await project.diagnose()).toEqual([]);
}, 60_000);
