import { connect } from "node:net";

/** Sends bytes that `fetch` would refuse or rewrite, and gives all that comes back until the server closes. */
export function rawHttp(port, ...pieces) {
  return new Promise<string>((resolve, reject) => {
    let received = "";
    const socket = connect(port, "127.0.0.1", () => {
      for (const piece of pieces) socket.write(piece);
    });
    socket.on("data", (data) => {
      received += data.toString("latin1");
    });
    socket.on("close", () => resolve(received));
    socket.on("error", (error) => (received ? resolve(received) : reject(error)));
  });
}

export function rawRequest(port, requestLine, ...headers) {
  return rawHttp(port, [`${requestLine} HTTP/1.1`, "Host: a", "Connection: close", ...headers, "", ""].join("\r\n"));
}
