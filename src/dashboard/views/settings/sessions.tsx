import type { VNode } from "preact";
import { api, path, withQuery } from "../../api/client.ts";
import type { Session } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import { askFirst } from "../../components/dialog.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty, Paged } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { Time } from "../../components/time.tsx";
import { usePages } from "../../state/load.ts";
import { signedOut } from "../../state/session.ts";
import { browserName, METHOD_NAMES } from "../../text/words.ts";

export function Client({ of: { address, browser } }: { of: Pick<Session, "address" | "browser"> }): VNode {
  return (
    <>
      <span title={browser ?? undefined}>{browser ? browserName(browser) : "Unknown browser"}</span>
      <small>{address}</small>
    </>
  );
}

function askToEndAll() {
  askFirst({
    title: "Sign out everywhere?",
    effect: "All of your sessions end, this one too.",
    action: "Sign out everywhere",
    run: () => api.post("/sessions/revoke-all").then(signedOut),
  });
}

/** The caller's own, or everyone's. */
export function Sessions({ mine = false }: { mine?: boolean }): VNode {
  const sessions = usePages<Session>(withQuery("/sessions", { mine }));
  const revoke = ({ id, email }: Session) =>
    askFirst({
      title: "End this session?",
      effect: `${email ?? "The holder of the admin token"} will have to sign in again in that browser.`,
      action: "End it",
      run: () => api.delete(path`/sessions/${id}`).then(sessions.reload),
    });
  return (
    <Card
      title={mine ? "Your sessions" : "Everyone's sessions"}
      actions={mine && <Button onClick={askToEndAll}>Sign out everywhere</Button>}
      flush
    >
      <Paged from={sessions} empty={<Empty icon="system" title="No open session" />}>
        {(rows) => (
          <Table
            label="Sessions"
            rows={rows}
            keyOf={({ id }) => id}
            columns={[
              !mine && { title: "User", kind: "main", cell: ({ email }) => <strong>{email ?? "Admin token"}</strong> },
              { title: "From", kind: mine ? "main" : undefined, cell: (session) => <Client of={session} /> },
              { title: "Method", cell: ({ method }) => METHOD_NAMES[method] },
              { title: "Began", cell: ({ createdAt }) => <Time at={createdAt} /> },
              { title: "Ends", cell: ({ expiresAt }) => <Time at={expiresAt} /> },
              {
                title: "Actions",
                kind: "actions",
                cell: (session) =>
                  session.current ? (
                    <Badge tone="info">This session</Badge>
                  ) : (
                    <Button onClick={() => revoke(session)}>End</Button>
                  ),
              },
            ]}
          />
        )}
      </Paged>
    </Card>
  );
}
