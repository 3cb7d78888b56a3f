import type { VNode } from "preact";
import type { Domain, DropWindow, Lookup } from "../../api/types.ts";
import { Facts, Records } from "../../components/layout.tsx";
import { Countdown, DateAndDistance, Time } from "../../components/time.tsx";

export function RegistrationFacts({ of }: { of: Domain | Lookup }): VNode {
  const { fqdn, registrable, registrar, createdAt, changedAt, eppStatuses, nameservers, dnssec, abuse, source } = of;
  return (
    <Facts
      of={{
        "Registered as": registrable !== fqdn && registrable,
        Registrar: registrar,
        Created: createdAt && <DateAndDistance at={createdAt} />,
        Changed: changedAt && <DateAndDistance at={changedAt} />,
        Expires: expiryOf(of),
        Statuses: eppStatuses.length > 0 && eppStatuses.join(", "),
        "Name servers": nameservers.length > 0 && <Records of={nameservers} />,
        DNSSEC: dnssec !== null && (dnssec ? "Signed" : "Not signed"),
        "Abuse email": abuse?.email && (
          <a href={`mailto:${encodeURIComponent(abuse.email).replace("%40", "@")}`}>{abuse.email}</a>
        ),
        "Abuse phone": abuse?.phone,
        Source: source
          ? [source.toUpperCase(), source !== "dns" && of.server].filter(Boolean).join(", ")
          : "No answer yet",
      }}
    />
  );
}

function expiryOf(of: Domain | Lookup) {
  const source = "expirySource" in of ? of.expirySource : null;
  if (!of.expiresAt) return source === "notPublished" && "Not published. It can be entered in the domain's settings.";
  return (
    <>
      <DateAndDistance at={of.expiresAt} />
      {source === "manual" && <small>Entered by hand</small>}
    </>
  );
}

export function Forecast({ of }: { of: DropWindow }): VNode {
  return (
    <div>
      <p>
        <strong>
          Earliest drop: <Countdown to={of} />.
        </strong>{" "}
        The window runs from <Time at={of.earliest} as="moment" /> to <Time at={of.latest} as="moment" />.
      </p>
      <p class="muted">{of.basis}</p>
    </div>
  );
}
