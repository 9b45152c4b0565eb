import { afterEach, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { Autowired, defineQualifier, getBean, Inject, Named, Qualifier } from "@rxmicro/cdi";
import { Config, getConfig } from "@rxmicro/config";
import { typeCheckWithGenerated } from "@rxmicro/dev";
import { shutdown } from "@rxmicro/runtime";

afterEach(shutdown);

interface Clock {
  readonly ready: boolean;
}
interface Calendar {
  readonly ready: boolean;
}
class SystemClock implements Clock, Calendar {
  ready = true;
}

class ByField {
  @Inject() clock!: Clock;
  @Inject() private readonly calendar!: Calendar;
  @Autowired() protected concrete!: SystemClock;
  get all() {
    return [this.clock, this.calendar, this.concrete];
  }
}

class ByConstructor {
  constructor(
    readonly clock: Clock,
    @Inject() readonly byField: ByField,
  ) {}
}

class BySetter {
  readonly calls: unknown[] = [];
  @Inject() setClock(clock: Clock) {
    this.calls.push(["method", clock, this.late]);
  }
  @Inject() set calendar(calendar: Calendar) {
    this.calls.push(["accessor", calendar]);
  }
  setConcrete(@Inject() clock: SystemClock) {
    this.calls.push(["parameter", clock]);
  }
  @Inject() late!: Clock;
}

class Heir extends ByConstructor {
  @Inject() own!: Calendar;
}

describe("injection", () => {
  test("fills fields of any visibility, all with the one instance", () => {
    const clock = getBean(SystemClock);
    expect(clock).toBeInstanceOf(SystemClock);
    expect(getBean(ByField).all.map((each) => each === clock)).toEqual([true, true, true]);
  });

  test("fills constructor parameters, with or without a decorator", () => {
    expect(getBean(ByConstructor).clock).toBe(getBean<Clock>());
    expect(getBean(ByConstructor).byField).toBe(getBean(ByField));
  });

  test("calls setters after it has filled the fields", () => {
    const clock = getBean(SystemClock);
    expect(getBean(BySetter).calls).toEqual([
      ["method", clock, clock],
      ["accessor", clock],
      ["parameter", clock],
    ]);
  });

  test("follows an inherited constructor, and prefers a class to its subclasses", () => {
    expect({ ...getBean(Heir) }).toEqual({ clock: getBean<Clock>(), byField: getBean(ByField), own: getBean<Clock>() });
    expect(getBean(ByConstructor)).not.toBeInstanceOf(Heir);
  });

  test("makes new beans after a shutdown", async () => {
    const first = getBean(SystemClock);
    await shutdown();
    expect(getBean(SystemClock)).not.toBe(first);
  });
});

enum Stage {
  LIVE,
  TRIAL,
}
const AtStage = defineQualifier<Stage>();
const Fallback = defineQualifier();

interface Gateway {
  readonly ready: boolean;
}
class CardGateway implements Gateway {
  ready = true;
}
class BankGateway implements Gateway {
  ready = true;
}
@Named("Cash")
class TillGateway implements Gateway {
  ready = true;
}
@Qualifier("Voucher")
class GiftGateway implements Gateway {
  ready = true;
}
@AtStage(Stage.LIVE)
class LiveGateway implements Gateway {
  ready = true;
}
@AtStage(Stage.TRIAL)
class TrialGateway implements Gateway {
  ready = true;
}
@Fallback()
class SpareGateway extends TillGateway {}

class Payments {
  @Inject() cardGateway!: Gateway;
  @Inject() @Named("bankGateway") implicit!: Gateway;
  @Inject() @Named("Cash") explicit!: Gateway;
  @Autowired() @Qualifier("Voucher") spring!: Gateway;
  @Inject() @AtStage(Stage.LIVE) live!: Gateway;
  @Inject() @Fallback() spare!: Gateway;
  @Inject() set!: Set<Gateway>;
  @Inject() array!: readonly Gateway[];
  @Inject() none!: Unimplemented[];

  constructor(
    readonly bankGateway: Gateway,
    @AtStage(Stage.TRIAL) readonly trial: Gateway,
  ) {}
}

describe("several implementations", () => {
  test.each([
    ["cardGateway", CardGateway],
    ["bankGateway", BankGateway],
    ["implicit", BankGateway],
    ["explicit", TillGateway],
    ["spring", GiftGateway],
    ["live", LiveGateway],
    ["trial", TrialGateway],
    ["spare", SpareGateway],
  ] as const)("%s gets the one that it names", (field, type) => {
    expect(getBean(Payments)[field].constructor).toBe(type);
  });

  test("getBean takes a name", () => {
    expect(getBean<Gateway>({ name: "Voucher" })).toBe(getBean(GiftGateway));
  });

  test("a Set or an array gets them all, in the order of their class names", () => {
    const { set, array, none } = getBean(Payments);
    const types = [BankGateway, CardGateway, GiftGateway, LiveGateway, SpareGateway, TillGateway, TrialGateway];
    expect(array.map((each) => each.constructor)).toEqual(types);
    expect(set).toEqual(new Set(array));
    expect(getBean<Set<Gateway>>().has(array[0]!)).toBe(true);
    expect(none).toEqual([]);
  });
});

interface Unimplemented {
  readonly ready: boolean;
}
const fallback = { ready: false };

class Optionals {
  @Inject({ optional: true }) absent: Unimplemented = fallback;
  @Autowired({ required: false }) spring: Unimplemented = fallback;
  @Inject() byType?: Unimplemented;
  @Inject({ optional: true }) present: Clock = fallback;
  @Inject({ optional: true }) @Named("sundial") unknownName: Clock = fallback;
  @Inject({ optional: true }) setAbsent(_: Unimplemented) {
    throw new Error("must not be called");
  }

  constructor(
    readonly nullable: Unimplemented | null,
    readonly retries = 3,
    readonly tags: string[] = ["a"],
    readonly clock?: Clock,
  ) {}
}

test("an optional point is filled if it can be, and otherwise left alone", () => {
  const clock = getBean(SystemClock);
  expect({ ...getBean(Optionals) }).toEqual({
    absent: fallback,
    spring: fallback,
    byType: undefined,
    present: clock,
    unknownName: fallback,
    nullable: null,
    retries: 3,
    tags: ["a"],
    clock,
  });
  expect(getBean<Unimplemented | undefined>()).toBeUndefined();
});

class Book {
  isbn = "";
}
class Film {
  minutes = 0;
}
class Song {
  artist = "";
}
interface Store<T> {
  items?: T[];
}
interface SortedStore<T> extends Store<T> {}
abstract class BaseStore<T> implements SortedStore<T> {}
class BookStore implements Store<Book> {}
class FilmStore extends BaseStore<Film> {}
class MemoryStore<T> implements Store<T> {}
type Books = Store<Book>;

class Shelf<T> {
  constructor(readonly store: Store<T>) {}
}
class FilmShelf extends Shelf<Film> {}

describe("generic types", () => {
  test("are told apart by their arguments, through any depth of inheritance and aliases", () => {
    expect(getBean<Store<Book>>()).toBeInstanceOf(BookStore);
    expect(getBean<Books>()).toBeInstanceOf(BookStore);
    expect(getBean<Store<Film>>()).toBeInstanceOf(FilmStore);
    expect(getBean<BaseStore<Film>>()).toBe(getBean(FilmStore));
    expect(getBean(FilmShelf).store).toBe(getBean(FilmStore));
  });

  test("a generic class serves where no other does, with one instance for each type argument", () => {
    expect(getBean<Store<Song>>()).toBeInstanceOf(MemoryStore);
    expect(getBean<Store<Song>>()).toBe(getBean<MemoryStore<Song>>());
    expect(getBean<Store<Song>>()).not.toBe(getBean<Store<string>>());
    expect(getBean<Shelf<Book>>().store).toBeInstanceOf(BookStore);
  });

  test("unknown stands for any argument", () => {
    expect(getBean<Store<unknown>[]>().map((each) => each.constructor)).toEqual([BookStore, FilmStore, MemoryStore]);
  });
});

type Notifier = { notify?(): void; others?: Notifier[] };
class MailNotifier implements Notifier {}
class AllNotifiers implements Notifier {
  readonly others: Notifier[];
  constructor(
    readonly first: Notifier,
    ...others: Notifier[]
  ) {
    this.others = others;
  }
}

test("a bean that wraps its own type is not given itself", () => {
  expect({ ...getBean(AllNotifiers) }).toEqual({ first: getBean(MailNotifier), others: [getBean(MailNotifier)] });
});

class TillConfig extends Config {
  drawers = 2;
}
class Till {
  @Inject() @Named("back-till") back!: TillConfig;
  constructor(readonly config: TillConfig) {}
}

test("a config is injected from its own namespace, or from the one that is named", () => {
  const { config, back } = getBean(Till);
  expect(config).toBe(getConfig(TillConfig));
  expect(back).toBe(getConfig(TillConfig, "back-till"));
  expect(back).not.toBe(config);
});

test("the generated wiring passes the type checker", async () => {
  expect(await typeCheckWithGenerated(join(import.meta.dir, ".."))).toBe("");
}, 60_000);
