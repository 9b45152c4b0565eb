import { beforeEach, describe, expect, test } from "bun:test";
import { getBean, Inject, Named } from "@rxmicro/cdi";
import { Config } from "@rxmicro/config";
import { GET } from "@rxmicro/rest";
import { onShutdown } from "@rxmicro/runtime";
import { alternative, componentTest, restServiceTest } from "@rxmicro/test";

const events: string[] = [];
beforeEach(() => {
  events.length = 0;
});

interface Voice {
  say(): string;
}
const saying = (text: string): Voice => ({ say: () => text });

class Cable {
  constructor() {
    events.push("cable made");
  }
}
class Speaker implements Voice {
  constructor(readonly cable: Cable) {
    events.push("speaker made");
  }
  say() {
    return "real";
  }
}
class Radio {
  @Inject() voice!: Voice;
  @Inject() speaker!: Speaker;
  play() {
    return `${this.voice.say()} ${this.speaker.say()}`;
  }
}

class TunerConfig extends Config {
  station = "news";
}
class Tuner {
  static closed: string[] = [];
  started = false;
  constructor(readonly config: TunerConfig) {}
  async postConstruct() {
    await Bun.sleep(1);
    this.started = true;
    onShutdown(() => Tuner.closed.push("hook"));
  }
  [Symbol.dispose]() {
    Tuner.closed.push("tuner");
  }
}

describe("componentTest", () => {
  const tuner = componentTest(Tuner, { config: { "tuner.station": "jazz" } });
  const seen = new Set<Tuner>();

  test.each([0, 1])("gives a started instance with the test's config, and closes it: %d", (round) => {
    expect(tuner.instance).toMatchObject({ started: true, config: { station: "jazz" } });
    expect(tuner.instance).toBe(getBean(Tuner));
    expect(seen.add(tuner.instance).size).toBe(round + 1);
    expect(Tuner.closed).toEqual(round === 0 ? [] : ["tuner", "hook"]);
  });

  const early = (() => {
    try {
      return tuner.instance;
    } catch (error) {
      return error;
    }
  })();
  test("has no instance outside a test", () => {
    expect(String(early)).toContain("There is no Tuner now");
  });
});

describe("with no alternatives", () => {
  const radio = componentTest(Radio);
  test("the real bean is made once", () => {
    expect([radio.instance.play(), events]).toEqual(["real real", ["cable made", "speaker made"]]);
  });
});

describe("an alternative for an interface", () => {
  const radio = componentTest(Radio, { alternatives: [alternative<Voice>(saying("fake"))] });
  test("leaves the points that ask for the class", () => {
    expect(radio.instance.play()).toBe("fake real");
  });
});

describe("an alternative for a class", () => {
  const radio = componentTest(Radio, { alternatives: [alternative(Speaker, saying("fake"))] });
  test("replaces it everywhere, and neither it nor what it needs is made", () => {
    expect([radio.instance.play(), events]).toEqual(["fake fake", []]);
  });
});

describe("alternatives for both", () => {
  let round = 0;
  const radio = componentTest(Radio, {
    alternatives: () => [alternative<Voice>(saying(`voice${++round}`)), alternative(Speaker, saying("speaker"))],
  });
  test.each([1, 2])("each goes to its own type, and a function gives new ones: %d", (expected) => {
    expect([radio.instance.play(), events]).toEqual([`voice${expected} speaker`, []]);
  });
});

interface Channel {
  id: string;
}
export class LeftChannel implements Channel {
  id = "left";
}
@Named("right")
export class RightChannel implements Channel {
  id = "right";
}
interface Unwritten {
  id: string;
}
class Mixer {
  @Inject() leftChannel!: Channel;
  @Inject() @Named("right") other!: Channel;
  @Inject() all!: Channel[];
  constructor(readonly unwritten: Unwritten) {}
  get ids() {
    return [this.leftChannel, this.other, ...this.all, this.unwritten].map(({ id }) => id).join(" ");
  }
}
const unwritten = alternative<Unwritten>({ id: "new" });

describe("a named alternative", () => {
  const mixer = componentTest(Mixer, {
    alternatives: [unwritten, alternative<Channel>({ id: "fake" }, { name: "right" })],
  });
  test("replaces that bean alone, in a multibinding too; a type with no implementation yet can be supplied", () => {
    expect(mixer.instance.ids).toBe("left fake left fake new");
  });
});

describe("a named and an unnamed alternative", () => {
  const mixer = componentTest(Mixer, {
    alternatives: [
      unwritten,
      alternative<Channel>({ id: "any" }),
      alternative<Channel>({ id: "one" }, { name: "other" }),
    ],
  });
  test("the name wins, and the unnamed one is the whole multibinding", () => {
    expect(mixer.instance.ids).toBe("any one any new");
  });
});

class Child {
  private readonly childVoice: Voice = saying("child");
  say = () => this.childVoice.say();
}
const sharedChild = new Child();
class Parent {
  private readonly children = new Set([sharedChild]);
  private readonly parentVoice = new Speaker(new Cable());
  say = () => [this.parentVoice, ...this.children].map((each) => each.say()).join(" ");
}
class Elder {
  private readonly parent = new Parent();
  private readonly elderVoice: Voice = saying("elder");
  atStart = "";
  constructor(readonly prefix = "") {}
  postConstruct() {
    this.atStart = this.elderVoice.say();
  }
  say = () => `${this.prefix}${this.elderVoice.say()} ${this.parent.say()}`;
}

describe("hand-made dependencies", () => {
  describe("by type", () => {
    const elder = componentTest(Elder, { alternatives: [alternative<Voice>(saying("fake"))] });
    test("are replaced at any depth, before postConstruct", () => {
      expect([elder.instance.say(), elder.instance.atStart]).toEqual(["fake real fake", "fake"]);
    });
  });

  describe("by name", () => {
    const elder = componentTest(Elder, {
      create: () => new Elder("> "),
      alternatives: [
        alternative<Voice>(saying("one"), { name: "elderVoice" }),
        alternative<Voice>(saying("two"), { name: "parentVoice" }),
      ],
    });
    test("are replaced one by one, in an instance that the test makes; an earlier test leaves no trace", () => {
      expect(elder.instance.say()).toBe("> one two child");
    });
  });
});

class Announcer {
  announce() {
    return getBean<Voice>().say();
  }
}

describe("a bean that a method fetches", () => {
  const announcer = componentTest(Announcer, { alternatives: [alternative<Voice>(saying("late"))] });
  test("is replaced too", () => {
    expect(announcer.instance.announce()).toBe("late");
  });
});

class RadioController {
  constructor(
    private readonly radio: Radio,
    private readonly config: TunerConfig,
  ) {}
  @GET("/") play() {
    return { text: this.radio.play(), station: this.config.station };
  }
}

describe("restServiceTest", () => {
  const service = restServiceTest(RadioController, {
    alternatives: [alternative<Voice>(saying("fake"))],
    config: { "tuner.station": "rock" },
  });

  describe("with a component test inside it", () => {
    const radio = componentTest(Radio);
    test("each has its own beans", async () => {
      expect(radio.instance.play()).toBe("real real");
      expect((await service.http.get("/")).body).toEqual({ text: "fake real", station: "rock" });
    });
  });

  test("takes alternatives and config, and outlives the inner test", async () => {
    expect((await service.http.get("/")).body).toEqual({ text: "fake real", station: "rock" });
    expect(getBean(Radio).play()).toBe("fake real");
  });
});
