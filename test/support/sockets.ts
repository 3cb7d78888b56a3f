import { connect as realConnect } from "cloudflare:sockets";
import { simulatedSocket } from "../../scripts/simulator/socket.ts";
import { internet } from "./internet.ts";

export function connect(address) {
  const { hostname, port } = address;
  if (hostname === "127.0.0.1") return realConnect(address);
  return simulatedSocket((sent) => internet.exchange(hostname, port, sent));
}
