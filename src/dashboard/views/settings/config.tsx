import type { VNode } from "preact";
import { Refusal } from "../../api/client.ts";
import { Input, TextArea } from "../../components/fields.tsx";
import type { Entries } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { Notice } from "../../components/states.tsx";
import { Setting, WithConfig } from "./setting.tsx";

const lines = ({ list }: Entries) => list("value");

function SecretInput({ label, saved }: { label: string; saved: string | null }) {
  return <Input label={label} name="value" placeholder={saved ? "Saved, and not shown again" : "Not set"} required />;
}

export function AlertSettings(): VNode {
  return (
    <WithConfig>
      {(config, save) => (
        <>
          {!config.canSendMail && (
            <Notice tone="warn">No mail can be sent yet, neither alerts nor sign-in codes. Set a sender.</Notice>
          )}
          <Card flush>
            <Setting
              name="alertFromAddress"
              save={save}
              title="Sender"
              help="Alerts and sign-in codes come from this address. Its domain needs Email Routing at Cloudflare, or to be verified at Resend."
            >
              <Input
                label="From address"
                name="value"
                type="email"
                initial={config.alertFromAddress}
                placeholder="dropwatch@example.org"
              />
            </Setting>
            <Setting
              name="resendApiKey"
              save={save}
              title="Resend"
              help="With a key, mail can go to addresses that are not verified at Cloudflare."
              reset={config.resendApiKey && "Remove"}
            >
              <SecretInput label="Resend API key" saved={config.resendApiKey} />
            </Setting>
            <Setting
              name="webhookHostAllowlist"
              save={save}
              read={lines}
              title="Webhook allowlist"
              help="Alerts are posted to these hosts only. *.example.org covers its subdomains."
              reset="Use the default"
            >
              <TextArea
                label="Hosts, one to a line"
                name="value"
                rows={7}
                initial={config.webhookHostAllowlist.join("\n")}
              />
            </Setting>
            <Setting
              name="dashboardUrl"
              save={save}
              title="Links in alerts"
              help="Where an alert's link leads. Change it if Dropwatch moves to another address."
            >
              <Input
                label="Dashboard address"
                name="value"
                type="url"
                initial={config.dashboardUrl}
                placeholder={location.origin}
              />
            </Setting>
            <Setting
              name="heartbeatUrl"
              save={save}
              title="Heartbeat"
              help="Runs ping this address, so that an outside monitor can tell you when Dropwatch itself has stopped."
              reset={config.heartbeatUrl && "Remove"}
            >
              <SecretInput label="Heartbeat URL" saved={config.heartbeatUrl} />
            </Setting>
          </Card>
        </>
      )}
    </WithConfig>
  );
}

function serversIn({ list }: Entries): Record<string, string> {
  const pairs = list("value").map((line) => {
    const [, tld, server] = line.match(/^\.?(\S+)\s+(\S+)$/) ?? [];
    if (!tld) throw new Refusal(`“${line}” is not a TLD, a space and a server.`, 0, ["value"]);
    return [tld.toLowerCase(), server];
  });
  return Object.fromEntries(pairs);
}

export function CheckSettings(): VNode {
  return (
    <WithConfig>
      {(config, save) => (
        <Card flush>
          <Setting
            name="resolvers"
            save={save}
            read={lines}
            title="DNS resolvers"
            help="Up to three, the preferred first: cloudflare, google, or the URL of a DNS-over-HTTPS JSON endpoint."
            reset="Use the default"
          >
            <TextArea label="Resolvers, one to a line" name="value" rows={3} initial={config.resolvers.join("\n")} />
          </Setting>
          <Setting
            name="registryServers"
            save={save}
            read={serversIn}
            title="Registry servers"
            help="Asked in place of a TLD's own: host[:port] for WHOIS, or an https:// base URL for RDAP."
          >
            <TextArea
              label="A TLD and its server on each line"
              name="value"
              rows={3}
              placeholder="example whois.nic.example"
              initial={Object.entries(config.registryServers)
                .map((pair) => pair.join(" "))
                .join("\n")}
            />
          </Setting>
          <Setting
            name="certSpotterApiKey"
            save={save}
            title="Certificate logs"
            help="A Cert Spotter key raises the limit on searches of the logs."
            reset={config.certSpotterApiKey && "Remove"}
          >
            <SecretInput label="Cert Spotter API key" saved={config.certSpotterApiKey} />
          </Setting>
          <Setting
            name="retentionDays"
            save={save}
            read={({ text }) => Number(text("value"))}
            title="History"
            help="Older events and deliveries are deleted."
          >
            <Input
              label="Days to keep"
              name="value"
              type="number"
              min={7}
              max={3650}
              initial={config.retentionDays}
              required
            />
          </Setting>
        </Card>
      )}
    </WithConfig>
  );
}
