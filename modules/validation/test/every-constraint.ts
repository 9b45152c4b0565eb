import type { Byte, Char, Decimal, Int, Long, Short } from "@rxmicro/common";
import * as v from "@rxmicro/validation";

export enum Stage {
  DRAFT = "DRAFT",
  LIVE = "LIVE",
  GONE = "GONE",
}

export enum Level {
  Low,
  Middle,
  High,
}

/** One optional field for each constraint and option, so that a request can try any one alone. */
export class EveryConstraint {
  @v.AssertTrue() assertTrue?: boolean;
  @v.AssertFalse() assertFalse?: boolean;
  @v.Enumeration(["red", "blue"]) enumeration?: string;
  @v.Enumeration(["y", "n"]) character?: Char;
  @v.SubEnum({ exclude: [Stage.DRAFT] }) excluded?: Stage;
  @v.SubEnum({ include: ["High", Level.Low] }) included?: Level;
  @v.SubEnum({ include: ["a"], exclude: ["b"] }) includedAndExcluded?: "a" | "b" | "c";

  @v.MinInt(3) minInt?: Int;
  @v.MinInt(3, { inclusive: false }) minIntExclusive?: Byte;
  @v.MaxInt(9) maxInt?: Short;
  @v.MaxInt(9, { inclusive: false }) maxIntExclusive?: Long;
  @v.MaxInt(9007199254740992n) maxLong?: Long;
  @v.MinNumber("0.5") minNumber?: Decimal;
  @v.MaxNumber("1_000") maxNumber?: bigint;
  @v.MaxNumber(5) maxNumberDouble?: number;
  @v.MinDouble(1.5) minDouble?: number;
  @v.MaxDouble(1.5) maxDouble?: number;
  @v.Numeric({ scale: 2 }) numeric?: Decimal;
  @v.Numeric({ scale: 1, precision: 2, validationType: "MIN_SUPPORTED" }) numericMin?: Decimal;
  @v.Numeric({ scale: 3, precision: 2, validationType: "MAX_SUPPORTED" }) numericMax?: Decimal;
  @v.Lat("ACCURACY_1_METER") lat?: Decimal;
  @v.Lng("ACCURACY_1_METER") lng?: Decimal;
  @v.Lat() anyLat?: Decimal;
  @v.Lng() anyLng?: number;

  plain?: string;
  @v.AllowEmptyString() emptyAllowed?: string;
  @v.AllowEmptyString() @v.Email() emptyEmail?: string;
  @v.AllowEmptyString() @v.Phone() emptyPhone?: string;
  @v.AllowEmptyString() @v.IP() emptyIp?: string;
  @v.AllowEmptyString() @v.CountryCode() emptyCountry?: string;
  @v.AllowEmptyString() @v.Pattern(/a+/) emptyPattern?: string;
  @v.Length(4) length?: string;
  @v.MinLength(2) minLength?: string;
  @v.MinLength(2, { inclusive: false }) minLengthExclusive?: string;
  @v.MaxLength(3) maxLength?: string;
  @v.MaxLength(3, { inclusive: false }) maxLengthExclusive?: string;
  @v.StartsWith("id-") startsWith?: string;
  @v.EndsWith(".txt") endsWith?: string;
  @v.StartsWith("a.") @v.EndsWith("z") @v.Pattern(/[a-z.]*/) @v.MaxLength(6) combined?: string;
  @v.Lowercase() lowercase?: string;
  @v.Uppercase() uppercase?: string;
  @v.DigitsOnly() digitsOnly?: string;
  @v.LatinAlphabetOnly() latin?: string;
  @v.LatinAlphabetOnly({ allowsUppercase: false, allowsLowercase: false, punctuations: "]-^\t" }) latinDigits?: string;
  @v.Pattern({ regexp: "[a-c]+" }) pattern?: string;
  @v.Pattern("a|b") alternatives?: string;
  @v.Pattern(/ab/gi) literalFlags?: string;
  @v.Pattern("\\p{L}+") letters?: string;
  @v.Pattern("ab", { flags: ["CASE_INSENSITIVE"] }) caseInsensitive?: string;
  @v.Pattern("k", { flags: ["CASE_INSENSITIVE", "UNICODE_CASE"] }) unicodeCase?: string;
  @v.Pattern("^a$(\\n^b$)?", { flags: ["MULTILINE"] }) multiline?: string;
  @v.Pattern("a.b", { flags: ["DOTALL"] }) dotAll?: string;
  @v.Pattern("a.b", { flags: ["UNIX_LINES"] }) unixLines?: string;
  @v.Pattern("a + # some [of these\n [ #]b", { flags: ["COMMENTS"] }) comments?: string;
  @v.Pattern("\u00e9", { flags: ["CANON_EQ"] }) canonical?: string;
  @v.Base64URLEncoded() base64Url?: string;
  @v.Base64URLEncoded({ alphabet: "BASE" }) base64?: string;
  @v.URLEncoded() urlEncoded?: string;
  @v.URI() uri?: string;
  @v.CountryCode() country?: string;
  @v.CountryCode({ format: "ISO_3166_1_ALPHA_3" }) country3?: string;
  @v.CountryCode({ format: "ISO_3166_1_NUMERIC" }) countryNumber?: string;
  @v.Skype() skype?: string;

  @v.DomainName() domain?: string;
  @v.DomainName({ errorWithDetails: true }) domainDetails?: string;
  @v.HostName() host?: string;
  @v.HostName({ errorWithDetails: true }) hostDetails?: string;
  @v.Email() email?: string;
  @v.Email({ errorWithDetails: true }) emailDetails?: string;
  @v.IP() ip?: string;
  @v.IP("IP_V4") ipV4?: string;
  @v.IP(["IP_V6"]) ipV6?: string;
  @v.Phone() phone?: string;
  @v.Phone({ withoutPlus: false }) phoneWithPlus?: string;
  @v.Phone({ withoutPlus: false, allowsSpaces: true }) phoneWithSpaces?: string;
  @v.Telegram() telegram?: string;
  @v.Viber() viber?: string;
  @v.WhatsApp() whatsApp?: string;

  @v.Future() future?: Temporal.Instant;
  @v.Past() past?: Date;
  @v.FutureOrPresent() futureOrPresent?: Temporal.Instant;
  @v.PastOrPresent() pastOrPresent?: Temporal.ZonedDateTime;
  @v.TruncatedTime() noMillis?: Temporal.Instant;
  @v.TruncatedTime("SECONDS") noSeconds?: Temporal.Instant;
  @v.TruncatedTime("MINUTES") noMinutes?: Date;
  @v.TruncatedTime("HOURS") noHours?: Temporal.Instant;

  @v.Size(2) size?: Int[];
  @v.Size(2) setSize?: Set<string>;
  @v.Size(2) mapSize?: Map<string, number>;
  @v.MinSize(2) minSize?: string[];
  @v.MinSize(1, { inclusive: false }) minSizeExclusive?: Level[];
  @v.MinSize(2) minRecord?: Record<string, Int>;
  @v.MaxSize(2) maxSize?: Int[];
  @v.MaxSize(2, { inclusive: false }) maxRecord?: Record<string, Int>;
  @v.UniqueItems() unique?: string[];
  @v.UniqueItems() uniqueDecimals?: Decimal[];
  @v.UniqueItems() uniqueModels?: { id: Int; tags?: Record<string, Int> }[];
}
