// Who gets through the link's door, and whom the panel trusts.
import { once } from "node:events";
import { createServer, get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { startServer } from "../../src/cli/serve/server.ts";
import { fromCode, proofOf, randomHex, toCode } from "../../src/link/handshake.ts";
import { listen } from "../support/listen.ts";
import { connectAs, EXTENSION } from "./connect.ts";

const PROJECT = { name: "shop", root: "/home/noor/shop" };

async function serve(wanted = { port: 0, key: randomHex() }) {
  const admitted = [];
  const server = await startServer(wanted, PROJECT, async (socket) => void admitted.push(socket));
  onTestFinished(() => server.close());
  return { ...server, admitted, address: `127.0.0.1:${server.pairing.port}/pipewright` };
}

/** The query of a panel that holds the key. */
async function provenQuery({ address, pairing }) {
  const instance = await (await fetch(`http://${address}`)).text();
  const nonce = randomHex();
  return `?nonce=${nonce}&proof=${await proofOf("panel", pairing, { instance, nonce })}`;
}

async function opens(url, options) {
  const socket = new WebSocket(`ws://${url}`, options);
  return once(socket, "open").then(
    () => !void socket.close(),
    () => false,
  );
}

/** Another program on loopback, which answers the challenge and keeps all that it is sent. */
async function impostor(instance, onSocket, port = 0) {
  const http = createServer((_, response) => response.end(instance));
  const received = [];
  new WebSocketServer({ server: http }).on("connection", (socket, { url }) => {
    received.push(url);
    socket.on("message", (data) => received.push(String(data)));
    onSocket(socket, url.slice(url.indexOf("?")));
  });
  const server = await listen(http, port);
  onTestFinished(() => server.close());
  return { ...server, received, port: Number(new URL(server.url).port) };
}

test("a code is found in the line around it, and a cut one is not", () => {
  const pairing = { port: 24731, key: randomHex() };
  const code = toCode(pairing);
  expect(fromCode(`Its code is ${code}.\n`)).toEqual(pairing);
  for (const bad of [code.slice(0, -1), `${code}0`, code.replace("24731", "70000"), ""])
    expect(fromCode(bad)).toBeUndefined();
});

test("the key connects from either browser, and an extension without it is refused", async () => {
  const { pairing, admitted } = await serve();
  expect(await connectAs(EXTENSION, { ...pairing, key: randomHex() })).toBe("refused");
  expect(admitted).toEqual([]);
  for (const origin of [EXTENSION, "chrome-extension://abcdefghijklmnopabcdefghijklmnop"])
    expect((await connectAs(origin, pairing)).project).toEqual(PROJECT);
});

test("a page or a rebound host name is refused, even with the key", async () => {
  const server = await serve();
  const { address, pairing } = server;
  const rebound = { host: `shop.example:${pairing.port}` };
  const strangers = [
    { origin: "http://localhost:4000" },
    { origin: `http://127.0.0.1:${pairing.port}` },
    { origin: "null" },
    { origin: `http://localhost/${EXTENSION}` },
    { origin: EXTENSION, ...rebound },
    rebound,
  ];
  for (const headers of strangers) {
    expect(await opens(address + (await provenQuery(server)), { headers })).toBe(false);
    const [response] = await once(get(`http://${address}`, { headers }), "response");
    expect(response.resume().statusCode).toBe(403);
  }
  expect(await opens(address + (await provenQuery(server)), {})).toBe(false);
  expect(server.admitted).toEqual([]);
});

test("a proof works once", async () => {
  const server = await serve();
  const url = server.address + (await provenQuery(server));
  expect(await opens(url, { origin: EXTENSION })).toBe(true);
  expect(await opens(url, { origin: EXTENSION })).toBe(false);
});

test("a program that took the port gets no message, and nothing that it can use later", async () => {
  const first = await serve();
  const { pairing } = first;
  const instance = await (await fetch(`http://${first.address}`)).text();
  await first.close();
  expect(await connectAs(EXTENSION, pairing)).toBe("absent");

  const echo = (socket, query) =>
    socket.send(JSON.stringify({ proof: new URLSearchParams(query).get("proof"), project: {} }));
  const fake = await impostor(instance, echo, pairing.port);
  expect(await connectAs(EXTENSION, pairing)).toBe("refused");
  await fake.close();
  expect(fake.received).toEqual([expect.not.stringContaining(pairing.key)]);

  await serve(pairing);
  const replayed = `127.0.0.1:${pairing.port}${fake.received[0]}`;
  expect(await opens(replayed, { origin: EXTENSION })).toBe(false);
});

test("a program cannot relay the panel to the command on another port", async () => {
  const real = await serve();
  const instance = await (await fetch(`http://${real.address}`)).text();
  const relay = await impostor(instance, (socket, query) => {
    const onward = new WebSocket(`ws://${real.address}${query}`, { origin: EXTENSION });
    onward.on("message", (data) => socket.send(String(data))).on("error", () => socket.close());
  });
  expect(await connectAs(EXTENSION, { ...real.pairing, port: relay.port })).toBe("refused");
  expect(real.admitted).toEqual([]);
});
