// A real WHOIS server on loopback. The first label of the name that it is asked about chooses how it behaves.
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const record = (name) =>
  Buffer.from(`Domain Name: ${name}\r\nRegistrar: Société Générale des Noms\r\nExpiry Date: 2031-05-04\r\n`);

const BEHAVIOURS = {
  plain: (socket, name) => socket.end(record(name)),
  echo: (socket, _name, question) => socket.end(JSON.stringify(question)),
  empty: (socket) => socket.end(),
  silent: () => {},
  async slow(socket, name) {
    await sleep(300);
    socket.end(record(name));
  },
  async split(socket, name) {
    for (const byte of record(name)) {
      socket.write(Buffer.of(byte));
      await sleep(1);
    }
    socket.end();
  },
  async endless(socket) {
    while (socket.writable) {
      socket.write("No match\r\n".repeat(1000));
      await sleep(1);
    }
  },
  async dripping(socket) {
    while (socket.writable) {
      socket.write("No match\r\n");
      await sleep(20);
    }
  },
};

const listen = async (server) => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
};

export default async function setup(project) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => {});
    socket.once("data", (data) => {
      const name = String(data).match(/[a-z]+\.[a-z]+/)?.[0] ?? "";
      (BEHAVIOURS[name.split(".")[0]] ?? BEHAVIOURS.empty)(socket, name, String(data));
    });
  });
  const rude = createServer((socket) => socket.resetAndDestroy());
  project.provide("whoisPort", await listen(server));
  project.provide("resettingPort", await listen(rude));
  return () => {
    for (const socket of sockets) socket.destroy();
    server.close();
    rude.close();
  };
}
