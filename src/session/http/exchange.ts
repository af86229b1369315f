import http from "node:http";
import https from "node:https";
import { brotliDecompressSync, unzipSync } from "node:zlib";
import { networkFault, tooSlow } from "../errors/network.ts";
import { describeRequest, type HttpRequest, type HttpResponse } from "../messages.ts";

const MAX_BODY_MB = 50;
const MAX_BODY_BYTES = MAX_BODY_MB * 2 ** 20;
/** Chromium's limit. Node's default is too small for some content security policies. */
const MAX_HEADER_BYTES = 256 * 1024;

/** Idle connections are kept for speed. They do not keep the process alive. */
const agents = {
  http: new http.Agent({ keepAlive: true }),
  https: new https.Agent({ keepAlive: true }),
};

export interface Exchange {
  response: HttpResponse;
  setCookies: string[];
}

/** Sends one request and reads the whole response, within `timeout` milliseconds. */
export function exchange(request: HttpRequest, timeout: number): Promise<Exchange> {
  const { method, url, headers, body } = request;
  const [transport, agent] = url.startsWith("https:") ? [https, agents.https] : [http, agents.http];

  return new Promise((resolve, reject) => {
    const length = body ? { "content-length": body.length } : {};
    const outgoing = transport.request(url, {
      method,
      agent,
      headers: { ...headers, ...length },
      maxHeaderSize: MAX_HEADER_BYTES,
    });
    let answered = false;
    let failed = false;
    const fail = (reason: string, cause?: Error) => {
      failed = true;
      clearTimeout(timer);
      reject(new Error(`${describeRequest(request)} ${reason}`, cause && { cause }));
      outgoing.destroy();
    };
    const timer = setTimeout(() => fail(tooSlow(timeout, answered)), timeout);

    outgoing.on("error", (error: NodeJS.ErrnoException) => {
      // The server closed an idle connection just as we reused it. Browsers try again too.
      if (outgoing.reusedSocket && !answered && error.code === "ECONNRESET" && !failed) {
        clearTimeout(timer);
        resolve(exchange(request, timeout));
      } else fail(networkFault(error.code ?? error.message), error);
    });
    outgoing.on("response", (incoming) => {
      answered = true;
      readBody(incoming).then(
        (body) => {
          clearTimeout(timer);
          resolve({
            response: {
              url,
              status: incoming.statusCode ?? 0,
              headers: joined(incoming),
              body,
              redirects: [],
            },
            setCookies: incoming.headers["set-cookie"] ?? [],
          });
        },
        (error: Error) => fail(`got a response that could not be read: ${error.message}.`, error),
      );
    });
    outgoing.end(body);
  });
}

async function readBody(incoming: http.IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of incoming) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw new Error(`its body is over ${MAX_BODY_MB} MB, or endless`);
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  const encoding = size > 0 ? incoming.headers["content-encoding"] : undefined;
  const limit = { maxOutputLength: MAX_BODY_BYTES };
  if (encoding === "br") return brotliDecompressSync(body, limit);
  return encoding === "gzip" || encoding === "deflate" ? unzipSync(body, limit) : body;
}

function joined({ headers }: http.IncomingMessage): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name, [value].flat().join(", ")]),
  );
}
