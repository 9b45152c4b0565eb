Bun.serve({
  hostname: "127.0.0.1",
  port: Number(process.env.HTTP_SERVER_PORT),
  development: false,
  fetch(request) {
    const id = request.headers.get("request-id") ?? crypto.randomUUID();
    return Response.json({ message: "Hello World!" }, { headers: { Server: "RxMicro", "Request-Id": id } });
  },
});
