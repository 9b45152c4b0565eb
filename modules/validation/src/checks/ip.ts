import { excerpt, type Input, type Key, MAX_QUOTED_LENGTH } from "@rxmicro/json/internal";
import { indexWithin, isDigit, isHexDigit } from "./ascii";

const MAX_QUOTED_PART = 40;

export function checkIp(input: Input, key: Key, value: string): void {
  const dot = value.indexOf(".");
  const colon = value.indexOf(":");
  // An IPv6 address may end in an IPv4 one, so the first separator decides.
  if (dot >= 0 && (colon < 0 || dot < colon)) checkIpV4(input, key, value);
  else checkIpV6(input, key, value);
}

export function checkIpV4(input: Input, key: Key, value: string): void {
  const problem = value && ipV4Problem(value, 0, value.length);
  if (problem) input.violate(key, problem);
}

export function checkIpV6(input: Input, key: Key, value: string): void {
  const problem = value && ipV6Problem(value, 0, value.length);
  if (problem) input.violate(key, problem);
}

export function ipV4Problem(value: string, start: number, end: number): string | undefined {
  let dots = 0;
  for (let index = start; index < end; index++) if (value[index] === ".") dots++;
  if (dots !== 3) return `Expected 4 numbers divided by '.', but actual is '${excerpt(value)}'!`;
  for (let from = start; from <= end; ) {
    const to = indexWithin(value, ".", from, end);
    if (!isOctet(value, from, to)) return badPart(value, from, to, "255");
    from = to + 1;
  }
  return undefined;
}

export function ipV6Problem(value: string, start: number, end: number): string | undefined {
  if (indexWithin(value, ":", start, end) === end) return notAnAddress(value);
  let shortened = value.startsWith("::", start);
  let groups = 0;
  for (let from = shortened ? start + 2 : start; from < end; groups++) {
    const to = indexWithin(value, ":", from, end);
    if (to === from || to === end - 1) return notAnAddress(value);
    if (to === end && indexWithin(value, ".", from, end) < end) {
      const problem = ipV4Problem(value, from, end);
      if (problem) return problem;
      groups++;
    } else if (!isGroup(value, from, to)) return badPart(value, from, to, "ffff");
    from = to + 1;
    if (!shortened && from < end && value[from] === ":") {
      shortened = true;
      from++;
    }
  }
  return (shortened ? groups < 8 : groups === 8) ? undefined : notAnAddress(value);
}

/** A leading zero is refused, since some programs read it as octal. */
function isOctet(value: string, from: number, to: number): boolean {
  if (to === from || to - from > 3 || (to - from > 1 && value[from] === "0")) return false;
  let number = 0;
  for (let index = from; index < to; index++) {
    const code = value.charCodeAt(index);
    if (!isDigit(code)) return false;
    number = number * 10 + code - 0x30;
  }
  return number <= 255;
}

function isGroup(value: string, from: number, to: number): boolean {
  for (let index = from; index < to; index++) if (!isHexDigit(value.charCodeAt(index))) return false;
  return to - from <= 4;
}

function notAnAddress(value: string): string {
  return `Expected IPv4 or IPv6, but actual is '${excerpt(value)}'!`;
}

function badPart(value: string, from: number, to: number, max: string): string {
  const part = excerpt(value.slice(from, to), MAX_QUOTED_PART);
  const whole = excerpt(value, MAX_QUOTED_LENGTH - MAX_QUOTED_PART);
  return `Expected a number between 0 and ${max}, but actual is '${part}' (IP = '${whole}')!`;
}
