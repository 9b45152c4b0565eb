import { Config, type Path, Secret } from "@rxmicro/config";
import { checkDuration } from "../check-duration";

const LEAST_SECRET_BYTES = 32;

/**
 * Which tokens a `BearerJwtGuard` accepts. The default namespace is `jwt`. Set exactly one source of keys.
 * @example
 * configure({ configs: [JwtConfig.of({ jwksUrl, issuer: "https://id.example", audience: ["orders"] })] });
 */
export class JwtConfig extends Config {
  /** A shared secret of at least 32 bytes. */
  @Secret() secret?: string;
  /** A PEM file with the issuer's public key or certificate. */
  publicKeyFile?: Path;
  /** Where the issuer publishes its keys. It needs `issuer` and `audience`. */
  jwksUrl?: string;
  /** The `iss` that a token must have. */
  issuer?: string;
  /** A token's `aud` must hold one of these. */
  audience: string[] = [];
  /** Default: all that suit the key. */
  algorithms: string[] = [];
  /** How far the issuer's clock may be from ours. */
  clockTolerance: Temporal.Duration = Temporal.Duration.from("PT5S");

  override validate(): void {
    const { secret, publicKeyFile, jwksUrl } = this;
    if ([secret, publicKeyFile, jwksUrl].filter(Boolean).length !== 1)
      throw new Error("exactly one of secret, publicKeyFile and jwksUrl must be set");
    if (secret && Buffer.byteLength(secret) < LEAST_SECRET_BYTES)
      throw new Error(`secret must be at least ${LEAST_SECRET_BYTES} bytes long`);
    if (jwksUrl && !/^https?:$/.test(URL.parse(jwksUrl)?.protocol ?? ""))
      throw new Error("jwksUrl must be an https:// or http:// URL");
    // A provider signs every customer's tokens with the same keys.
    if (jwksUrl && (!this.issuer || this.audience.length === 0)) throw new Error("jwksUrl needs issuer and audience");
    checkDuration("clockTolerance", this.clockTolerance);
  }
}
