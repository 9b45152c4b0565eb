import { HttpErrorException, ValidationException } from "@rxmicro/rest";

export const NO_BYTES: Uint8Array = new Uint8Array(0);

const utf8 = new TextDecoder("utf-8", { fatal: true });

export class BodyTooLargeException extends HttpErrorException {
  constructor(limit: number) {
    super(413, "Invalid http body: It is larger than ? bytes!", limit);
  }
}

/** Reads a body of at most `limit` bytes. A longer one is refused as soon as that is known. */
export function readBody(request: Request, limit: number): Promise<Uint8Array> {
  const declared = request.headers.get("content-length");
  if (declared === null) return readChunks(request, limit);
  return Number(declared) > limit ? Promise.reject(new BodyTooLargeException(limit)) : request.bytes();
}

async function readChunks({ body }: Request, limit: number): Promise<Uint8Array> {
  if (!body) return NO_BYTES;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > limit) throw new BodyTooLargeException(limit);
    chunks.push(chunk);
  }
  return new Uint8Array(Bun.concatArrayBuffers(chunks));
}

/** Drops a byte-order mark, and refuses invalid UTF-8 where the platform would replace it silently. */
export function decodeBody(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    throw new ValidationException("Invalid http body: It is not valid UTF-8!");
  }
}
