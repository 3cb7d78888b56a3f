import type { VNode } from "preact";
import { api, path, withQuery } from "../../api/client.ts";
import type { IssuedToken, Token } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { askFirst, DialogForm, showDialog } from "../../components/dialog.tsx";
import { Check, Group, Input } from "../../components/fields.tsx";
import { type Entries, Form } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { showOnce } from "../../components/secret.tsx";
import { Empty, Paged } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { Time } from "../../components/time.tsx";
import { usePages } from "../../state/load.ts";
import { inWords } from "../../text/words.ts";

function showToken({ token, role, tag }: IssuedToken) {
  if (role !== "feed")
    return showOnce("Your new token", "Send it in the Authorization header, as a bearer.", { Token: token });
  const Calendar = withQuery(`${location.origin}/calendar.ics`, { tag, token });
  if (tag) return showOnce("Your calendar address", `It shows the names tagged ${tag}, and no others.`, { Calendar });
  showOnce(
    "Your feed addresses",
    "Anyone who has one can read both feeds, for every domain, until you revoke its token.",
    {
      Calendar,
      Metrics: withQuery(`${location.origin}/metrics`, { token }),
    },
  );
}

export function Tokens(): VNode {
  const tokens = usePages<Token>("/tokens");

  async function makeToken({ text }: Entries) {
    const expiresAt = text("expiresAt") ? new Date(`${text("expiresAt")}T23:59:59`).toISOString() : null;
    showToken(await api.post("/tokens", { name: text("name"), role: text("role"), expiresAt }));
    await tokens.reload();
  }
  async function makeFeed({ text }: Entries) {
    const tag = text("tag") || null;
    showToken(await api.post("/tokens", { name: tag ? `Feed for ${tag}` : "Feed", role: "feed", tag }));
    await tokens.reload();
  }
  const revoke = ({ id, name }: Token) =>
    askFirst({
      title: `Revoke ${name}?`,
      effect: "Whatever uses it is refused from its next request on.",
      action: "Revoke",
      run: () => api.delete(path`/tokens/${id}`).then(tokens.reload),
    });

  const form = (
    <DialogForm action="Make the token" submit={makeToken}>
      <Input label="Name" name="name" maxLength={100} help="What will use it." required />
      <Group label="Role">
        <Check type="radio" name="role" value="viewer" label="Viewer" help="Reads." initial />
        <Check type="radio" name="role" value="admin" label="Admin" help="Changes everything." />
        <Check type="radio" name="role" value="feed" label="Feed" help="Calendar and metrics." />
      </Group>
      <Input label="Last day" name="expiresAt" type="date" help="Leave it empty for a token that does not expire." />
    </DialogForm>
  );
  const add = (
    <Button kind="primary" icon="plus" onClick={() => showDialog("New API token", form)}>
      New token
    </Button>
  );
  const lead = (
    <>
      For scripts and the command line. The API is described in <a href="/openapi.json">openapi.json</a>.
    </>
  );
  return (
    <>
      <Card title="API tokens" lead={lead} actions={add} flush>
        <Paged from={tokens} empty={<Empty icon="key" title="No token yet" />}>
          {(rows) => (
            <Table
              label="API tokens"
              rows={rows}
              keyOf={({ id }) => id}
              columns={[
                {
                  title: "Name",
                  kind: "main",
                  cell: ({ name, owner }) => (
                    <>
                      <strong>{name}</strong>
                      <small>Made by {owner ?? "the admin token"}</small>
                    </>
                  ),
                },
                { title: "Role", cell: ({ role }) => inWords(role) },
                { title: "Last used", cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
                { title: "Expires", cell: ({ expiresAt }) => <Time at={expiresAt} /> },
                {
                  title: "Actions",
                  kind: "actions",
                  cell: (token) => <Button onClick={() => revoke(token)}>Revoke</Button>,
                },
              ]}
            />
          )}
        </Paged>
      </Card>
      <Card
        title="Feeds"
        lead="A calendar of expiries and drop windows, and metrics for Prometheus. With a tag, the address shows that client's calendar and nothing else."
      >
        <Form action="Make feed addresses" kind="plain" submit={makeFeed} inline>
          <Input label="Limit it to a tag" name="tag" placeholder="Every domain" />
        </Form>
      </Card>
    </>
  );
}
