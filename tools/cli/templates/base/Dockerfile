FROM oven/bun:{{bun}} AS build
WORKDIR /app
COPY package.json bun.lock bunfig.toml ./
# The pattern lets this step pass in a project without a vendor folder.
COPY vendor* ./vendor/
RUN bun install --frozen-lockfile
COPY . .
RUN bun run build --compile

FROM debian:stable-slim
WORKDIR /app
COPY --from=build /app/dist/service ./service
USER 65534:65534
EXPOSE 8080
# No shell in between, so SIGTERM reaches the service.
ENTRYPOINT ["/app/service"]
