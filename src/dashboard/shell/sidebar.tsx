import type { VNode } from "preact";
import { api } from "../api/client.ts";
import { Button } from "../components/button.tsx";
import { Brand, Icon, type IconName } from "../components/icon.tsx";
import { overview } from "../state/overview.ts";
import { theme, zone } from "../state/preferences.ts";
import { me, signedOut } from "../state/session.ts";
import { count } from "../text/numbers.ts";
import { inWords } from "../text/words.ts";

const SECTIONS: [section: string, name: string, icon: IconName][] = [
  ["", "Overview", "overview"],
  ["domains", "Domains", "globe"],
  ["discover", "Discover", "search"],
  ["events", "Events", "pulse"],
  ["channels", "Channels", "bell"],
  ["settings", "Settings", "sliders"],
];

const NEXT_THEME = { system: "light", light: "dark", dark: "system" } as const;

export function Sidebar({ section }: { section: string }): VNode {
  const warnings = overview.use().data?.warnings.length ?? 0;
  const current = section === "add" ? "domains" : section;
  return (
    <header class="sidebar">
      <div>
        <a class="home" href="#/">
          <Brand />
        </a>
        <nav aria-label="Main">
          {SECTIONS.map(([key, name, icon]) => (
            <a key={key} href={`#/${key}`} aria-current={key === current ? "page" : undefined}>
              <Icon name={icon} />
              {name}
              {key === "" && warnings > 0 && (
                <span class="count" role="img" aria-label={count(warnings, "warning")}>
                  {warnings}
                </span>
              )}
            </a>
          ))}
        </nav>
        <Account />
      </div>
    </header>
  );
}

function Account() {
  const [caller, colours, isUtc] = [me.use(), theme.use(), zone.use() === "utc"];
  const next = NEXT_THEME[colours];
  return (
    <div class="account">
      <p>
        <strong title={caller?.name}>{caller?.name}</strong>
        <small>{inWords(caller?.role ?? "")}</small>
      </p>
      <div class="row">
        <Button
          kind="quiet"
          icon={colours}
          label={`Theme: ${colours}. Switch to ${next}`}
          onClick={() => theme.set(next)}
        />
        <Button
          kind="quiet"
          icon="clock"
          label={isUtc ? "UTC times. Switch to local" : "Local times. Switch to UTC"}
          onClick={() => zone.set(isUtc ? "local" : "utc")}
        >
          {isUtc ? "UTC" : "Local"}
        </Button>
        <Button kind="quiet" icon="signOut" label="Sign out" onClick={signOut} />
      </div>
    </div>
  );
}

async function signOut() {
  await api.post("/auth/sign-out").catch((error) => {
    if (error.status !== 401) throw error;
  });
  signedOut();
}
