import { createDns } from "./dns.ts";
import { createReceivers } from "./receivers.ts";
import { createRegistries } from "./registries.ts";
import { createSites } from "./sites.ts";

/** A part of the simulated internet. It answers `undefined` for what is not addressed to it. */
export interface Service {
  http?(request: Request, url: URL): Response | undefined | Promise<Response | undefined>;
  tcp?(host: string, port: number, sent: Uint8Array): Uint8Array | undefined | Promise<Uint8Array | undefined>;
}

/** Everything outside the Worker. It opens no connection, and runs in workerd and in Node alike. */
export class Internet {
  readonly registries = createRegistries(() => this.now);
  readonly dns = createDns((name) => this.registries.isDelegated(name));
  readonly sites = createSites(() => this.now);
  readonly receivers = createReceivers(() => this.now);
  /** Asked before everything else: a test or a fault puts its own answers here. */
  readonly overrides: Service[] = [];
  /** The host of every request and connection, in order. */
  readonly contacted: string[] = [];
  now: number;

  constructor(now: number) {
    this.now = now;
  }

  /** Rejects, as the platform does, when nothing answers. */
  fetch(request: Request): Promise<Response> {
    const url = new URL(request.url);
    return this.#ask(url.hostname, (service) => service.http?.(request, url));
  }

  /** One message to a socket, and everything that the peer sends before it closes. */
  exchange(host: string, port: number, sent: Uint8Array): Promise<Uint8Array> {
    return this.#ask(host, (service) => service.tcp?.(host, port, sent));
  }

  async #ask<Answer>(host: string, ask: (service: Service) => Answer | undefined | Promise<Answer | undefined>) {
    this.contacted.push(host);
    for (const service of [...this.overrides, this.dns, this.registries, this.receivers, this.sites]) {
      const answer = await ask(service);
      if (answer) return answer;
    }
    throw new Error("Network connection lost.");
  }
}
