import type { VNode } from "preact";
import type { Channel, Domain, Purpose, Settable } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { Check, Input } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { toast } from "../../components/toast.tsx";
import { askToRemove, changeDomain } from "./actions.ts";
import { AlertsField, alertsOf, ChannelsField, cadenceOf, PurposeField, TagsField } from "./fields.tsx";
import { MaintenanceFields, maintenanceOf } from "./maintenance.tsx";

/** Only what was edited, so that a save does not undo a colleague's change to another field. */
function changesIn(entries: Entries): Settable {
  const { text, list, ticked, has, isEdited } = entries;
  const plain: Settable = {
    purpose: text("purpose") as Purpose,
    label: text("label"),
    tags: list("tags"),
    channels: ticked("channels"),
    cadenceMinutes: cadenceOf(text("cadenceMinutes")),
    healthCadenceMinutes: cadenceOf(text("healthCadenceMinutes")),
    server: text("server") || null,
    manualExpiresAt: text("manualExpiresAt") || null,
    alertOnAddressChange: has("alertOnAddressChange"),
  };
  return {
    ...Object.fromEntries(Object.entries(plain).filter(([name]) => isEdited(name))),
    ...(["usualAlerts", "notifyOn"].some(isEdited) && { notifyOn: alertsOf(entries) }),
    ...(["from", "until"].some(isEdited) && { maintenance: maintenanceOf(entries) }),
  };
}

const MINUTES = { type: "number", min: 1, max: 1440, placeholder: "Automatic" } as const;

interface Props {
  domain: Domain;
  channels: Channel[];
  changed(domain: Domain): void;
}

export function DomainSettings({ domain, channels, changed }: Props): VNode {
  async function save(entries: Entries) {
    changed(await changeDomain(domain.fqdn, changesIn(entries)));
    toast("Saved.");
  }
  const remove = (
    <Button icon="trash" onClick={() => askToRemove(domain.fqdn)}>
      Stop watching
    </Button>
  );
  return (
    <Card>
      <Form action="Save" submit={save} others={remove}>
        <div class="pair">
          <Input label="Label" name="label" initial={domain.label} maxLength={200} />
          <TagsField initial={domain.tags} />
        </div>
        <PurposeField initial={domain.purpose} />
        <h2>Alerts</h2>
        <ChannelsField channels={channels} initial={domain.channels} />
        <AlertsField of={domain} />
        <Check
          name="alertOnAddressChange"
          initial={domain.alertOnAddressChange}
          label="Alert when its A or AAAA records change"
          help="Noisy for a site behind a CDN."
        />
        <MaintenanceFields initial={domain.maintenance} />
        <h2>Checks</h2>
        <div class="pair">
          <Input
            {...MINUTES}
            label="Minutes between registry checks"
            name="cadenceMinutes"
            initial={domain.cadenceMinutes}
            help="Automatic checks more often as a drop nears."
          />
          <Input
            {...MINUTES}
            label="Minutes between health checks"
            name="healthCadenceMinutes"
            initial={domain.healthCadenceMinutes}
            help="Automatic is hourly for an owned name, and at most daily for a watched one."
          />
          <Input
            label="Expiry date"
            name="manualExpiresAt"
            type="date"
            initial={domain.manualExpiresAt?.slice(0, 10)}
            help="For a registry that publishes none."
          />
          <Input
            label="Registry server"
            name="server"
            initial={domain.server}
            placeholder="The TLD's own"
            help="host[:port] for WHOIS, or an https:// base URL for RDAP."
          />
        </div>
      </Form>
    </Card>
  );
}
