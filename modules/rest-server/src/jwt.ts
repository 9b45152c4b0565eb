export { BearerJwtGuard, type JwtPrincipal } from "./guards/bearer-jwt-guard";
export { JwtConfig } from "./guards/jwt-config";
