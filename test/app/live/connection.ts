import type { WebSocket } from "ws";
import type { LoggedRequest } from "../server.ts";
import type { Session, Store } from "../store.ts";
import { Channel, routeParams } from "./channel.ts";
import { LiveSocket, type LiveView, unseal } from "./live-view.ts";

interface Context {
  views: Record<string, LiveView>;
  store: Store;
  /** Absent when the socket came without the session's cookie or its CSRF token. */
  session?: Session;
  version: string;
  log(request: LoggedRequest): void;
}

/** Speaks the Phoenix channel protocol on one websocket. */
export function serveSocket(ws: WebSocket, { views, store, session, version, log }: Context) {
  const channels = new Map<string, Channel>();
  /** The chunks of each file being uploaded, by topic. */
  const files = new Map<string, Buffer[]>();
  const send = (...frame: unknown[]) => ws.send(JSON.stringify(frame));

  function join(joinRef: string, topic: string, payload) {
    if (topic.startsWith("lvu:")) {
      const { id, ref } = unseal(payload.token);
      files.set(topic, channels.get(`lv:${id}`).socket.upload.entry(ref).chunks);
      return ["ok", {}];
    }
    if (!session) return ["error", { reason: "stale" }];
    const href = payload.redirect ?? payload.url;
    const url = href && new URL(href);
    const view = payload.redirect
      ? Object.values(views).find((one) => routeParams(one, url))
      : views[unseal(payload.session).view];
    if (!view) return ["error", { reason: "unauthorized" }];
    if (payload.redirect) {
      log({ method: "live:navigate", path: url.pathname, params: [...url.searchParams] });
    }

    const { flash } = payload.redirect ? { flash: {} } : unseal(payload.session);
    const socket = new LiveSocket({
      id: topic.slice("lv:".length),
      store,
      session,
      url,
      flash: payload.flash ? unseal(payload.flash) : { ...flash },
    });
    const push = (event: string, body: object) => send(joinRef, null, topic, event, body);
    const channel = new Channel(view, socket, { push, log });
    const response = channel.join();
    if (!response.rendered) return ["error", response];
    channels.set(topic, channel);
    return ["ok", { ...response, liveview_version: version }];
  }

  function leave(topic: string) {
    channels.get(topic)?.close();
    channels.delete(topic);
  }

  async function answer(joinRef: string, topic: string, event: string, payload) {
    if (event === "heartbeat") return ["ok", {}];
    if (event === "phx_join") return join(joinRef, topic, payload);
    if (event === "chunk") files.get(topic).push(payload);
    else if (event === "phx_leave") {
      leave(topic);
      send(joinRef, joinRef, topic, "phx_close", {});
    } else if (channels.has(topic)) return ["ok", await channels.get(topic)[event](payload)];
    else return ["error", { reason: "unmatched topic" }];
    return ["ok", {}];
  }

  ws.on("message", async (data: Buffer, isBinary) => {
    const [joinRef, ref, topic, event, payload] = isBinary ? decode(data) : JSON.parse(`${data}`);
    try {
      const [status, response] = await answer(joinRef, topic, event, payload);
      send(joinRef, ref, topic, "phx_reply", { status, response });
    } catch {
      // As when a LiveView's process crashes.
      leave(topic);
      send(joinRef, joinRef, topic, "phx_error", {});
    }
  });
  ws.on("close", () => {
    for (const topic of [...channels.keys()]) leave(topic);
  });
}

/** A binary push: its kind, four lengths, those four strings, then the bytes. */
function decode(data: Buffer) {
  let offset = 5;
  const head = [...data.subarray(1, offset)].map((length) => {
    offset += length;
    return data.toString("utf8", offset - length, offset);
  });
  return [...head, data.subarray(offset)];
}
