import type { VNode } from "preact";
import { View } from "../../components/layout.tsx";
import { Tabs } from "../../components/tabs.tsx";
import { useIsAdmin } from "../../state/session.ts";
import { AuditLog } from "./audit.tsx";
import { BudgetDetails } from "./budget.tsx";
import { AlertSettings, CheckSettings } from "./config.tsx";
import { Passkeys } from "./passkeys.tsx";
import { Reminders } from "./reminders.tsx";
import { Sessions } from "./sessions.tsx";
import { Tokens } from "./tokens.tsx";
import { Users } from "./users.tsx";

export function SettingsView(): VNode {
  const isAdmin = useIsAdmin();
  return (
    <View title="Settings">
      <Tabs
        base="#/settings"
        tabs={[
          { key: "", name: "Your account", show: () => <Account /> },
          isAdmin && { key: "users", name: "Users", show: () => <Users /> },
          isAdmin && { key: "tokens", name: "Tokens and feeds", show: () => <Tokens /> },
          isAdmin && { key: "alerts", name: "Alerts", show: () => <AlertSettings /> },
          isAdmin && { key: "reminders", name: "Reminders", show: () => <Reminders /> },
          isAdmin && { key: "checks", name: "Checks", show: () => <CheckSettings /> },
          { key: "budget", name: "Budget", show: () => <BudgetDetails /> },
          isAdmin && { key: "audit", name: "Audit log", show: () => <AuditLog /> },
        ]}
      />
    </View>
  );
}

function Account() {
  return (
    <>
      <Passkeys mine />
      <Sessions mine />
    </>
  );
}
