import type { VNode } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { Button, LinkButton } from "../components/button.tsx";
import { View } from "../components/layout.tsx";
import { Empty, Notice } from "../components/states.tsx";
import { overview, reloadOverview } from "../state/overview.ts";
import { useRefresh } from "../state/refresh.ts";
import { route } from "../state/route.ts";
import { useIsAdmin } from "../state/session.ts";
import { MINUTE } from "../text/time.ts";
import { AddView } from "../views/add/add.tsx";
import { ChannelsView } from "../views/channels/channels.tsx";
import { DiscoverView } from "../views/discover/discover.tsx";
import { DomainView } from "../views/domain/domain.tsx";
import { DomainsView } from "../views/domains/domains.tsx";
import { EventsView } from "../views/events/events.tsx";
import { OverviewView } from "../views/overview/overview.tsx";
import { Warnings } from "../views/overview/warnings.tsx";
import { SettingsView } from "../views/settings/settings.tsx";
import { Sidebar } from "./sidebar.tsx";

export function Shell(): VNode {
  const [section = "", subject] = route.use().segments;
  const fqdn = section === "domains" ? subject : undefined;
  const place = `${section}/${fqdn}`;
  const main = useRef<HTMLElement>(null);

  // Other views have their own refresh to pay for, and need the overview only for the state of the runs.
  useRefresh(reloadOverview, section ? 5 * MINUTE : MINUTE);
  useEffect(() => {
    void reloadOverview();
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [place]);

  return (
    <div class="shell">
      <button type="button" class="button skip" onClick={() => main.current?.focus()}>
        Skip to content
      </button>
      <Sidebar section={section} />
      <main ref={main} tabIndex={-1} class="stack">
        {section && <Halts />}
        <Content key={place} section={section} fqdn={fqdn} />
      </main>
    </div>
  );
}

/** Whatever makes every view untrue: that nothing is being checked, or that Dropwatch is out of reach. */
function Halts() {
  const { data, error } = overview.use();
  if (!error) return <Warnings of={data?.warnings.filter(({ kind }) => kind === "cron" || kind === "paused") ?? []} />;
  return (
    <Notice tone="warn" action={<Button onClick={reloadOverview}>Check again</Button>}>
      This page may be out of date. {error.message}
    </Notice>
  );
}

const VIEWS = new Map([
  ["", OverviewView],
  ["domains", DomainsView],
  ["add", AddView],
  ["discover", DiscoverView],
  ["events", EventsView],
  ["channels", ChannelsView],
  ["settings", SettingsView],
]);

function Content({ section, fqdn }: { section: string; fqdn?: string }) {
  const isAdmin = useIsAdmin();
  const [error] = useErrorBoundary((cause) => reportError(cause));
  if (error) {
    return (
      <Notice tone="bad" action={<Button onClick={() => location.reload()}>Reload</Button>}>
        This page could not be drawn: {String(error)}
      </Notice>
    );
  }
  if (fqdn) return <DomainView fqdn={fqdn} />;
  const Shown = (isAdmin || section !== "add" ? VIEWS.get(section) : null) ?? NotFound;
  return <Shown />;
}

function NotFound() {
  return (
    <View title="Not found">
      <Empty
        icon="question"
        title="There is no such page"
        action={<LinkButton href="#/">Go to the overview</LinkButton>}
      >
        The link may be wrong, or the page may be for admins only.
      </Empty>
    </View>
  );
}
