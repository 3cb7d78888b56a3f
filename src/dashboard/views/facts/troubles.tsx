import type { ComponentChildren, VNode } from "preact";
import type { Certificate, Domain, Finding } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import { Icon } from "../../components/icon.tsx";
import { inWords } from "../../text/words.ts";

const TONES = { critical: "bad", warning: "warn", info: "info" } as const;
const WORST_FIRST = Object.values(TONES);

/** A certificate that is about to expire. One that has expired is a finding. */
export function endingCertificateOf({ health, problems }: Domain): Certificate | null {
  const certificate = health?.certificate;
  return certificate && certificate.daysLeft >= 0 && problems.includes("expiringCertificate") ? certificate : null;
}

export interface Trouble {
  tone: (typeof WORST_FIRST)[number];
  text: string;
}

/** What is wrong with a domain, the worst first. */
export function troublesOf(domain: Domain): Trouble[] {
  const { health, renewalUnconfirmed, lastError } = domain;
  const troubles: Trouble[] = [];
  if (endingCertificateOf(domain)) troubles.push({ tone: "warn", text: "The certificate expires soon" });
  if (renewalUnconfirmed) troubles.push({ tone: "warn", text: "The renewal is unconfirmed" });
  if (lastError) troubles.push({ tone: "warn", text: `Could not check. ${lastError}` });
  for (const { severity, title, muted } of health?.findings ?? []) {
    if (!muted) troubles.push({ tone: TONES[severity], text: title });
  }
  return troubles.sort((a, b) => WORST_FIRST.indexOf(a.tone) - WORST_FIRST.indexOf(b.tone));
}

export function TroubleLine({ of: { tone, text } }: { of: Trouble }): VNode {
  return (
    <p class={`trouble ${tone}`}>
      <Icon name={tone} />
      {text}
    </p>
  );
}

export function FindingItem({
  of,
  muted,
  children,
}: {
  of: Finding;
  muted?: boolean;
  children?: ComponentChildren;
}): VNode {
  const tone = TONES[of.severity];
  return (
    <li class="finding">
      <Badge tone={muted ? "neutral" : tone} icon={muted ? "barred" : tone}>
        {muted ? "Muted" : inWords(of.severity)}
      </Badge>
      <div class="grow">
        <strong>{of.title}</strong>
        <p class="muted">{of.fix}</p>
      </div>
      {children}
    </li>
  );
}
