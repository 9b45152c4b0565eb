import { SignJWT } from "jose";

/** Stands in for an identity provider in the demo and the tests. The service itself only verifies tokens. */
export function tokenFor(customer: string, secret: string): Promise<string> {
  return new SignJWT()
    .setProtectedHeader({ alg: "HS256" })
    .setSubject(customer)
    .setExpirationTime("1d")
    .sign(new TextEncoder().encode(secret));
}
