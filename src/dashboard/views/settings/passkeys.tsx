import type { VNode } from "preact";
import { api, path, withQuery } from "../../api/client.ts";
import { addPasskey } from "../../api/passkeys.ts";
import type { Passkey } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { askFirst, DialogForm, showDialog } from "../../components/dialog.tsx";
import { Input } from "../../components/fields.tsx";
import { Card } from "../../components/layout.tsx";
import { Empty, Paged } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { Time } from "../../components/time.tsx";
import { usePages } from "../../state/load.ts";
import { me } from "../../state/session.ts";
import { browserName } from "../../text/words.ts";

/** The caller's own, or everyone's. */
export function Passkeys({ mine = false }: { mine?: boolean }): VNode {
  const passkeys = usePages<Passkey>(withQuery("/passkeys", { mine }));
  const isUser = !!me.use()?.email;

  const askName = (title: string, action: string, initial: string, save: (name: string) => Promise<unknown>) =>
    showDialog(
      title,
      <DialogForm action={action} submit={({ text }) => save(text("name")).then(passkeys.reload)}>
        <Input
          label="Name"
          name="name"
          initial={initial}
          maxLength={100}
          help="To tell it from your others."
          required
        />
      </DialogForm>,
    );
  const add = () => askName("Add a passkey", "Continue", browserName(navigator.userAgent), addPasskey);
  const rename = ({ id, name }: Passkey) =>
    askName("Rename the passkey", "Save", name, (name) => api.patch(path`/passkeys/${id}`, { name }));
  const remove = ({ id, name, email }: Passkey) =>
    askFirst({
      title: `Delete ${name}?`,
      effect: `It will no longer sign ${email} in.`,
      action: "Delete",
      run: () => api.delete(path`/passkeys/${id}`).then(passkeys.reload),
    });

  const empty = (
    <Empty icon="key" title="No passkey yet">
      {mine && !isUser
        ? "The admin token cannot have one. Add yourself under Users, and sign in as that user."
        : "A passkey signs you in with a fingerprint, face or PIN."}
    </Empty>
  );
  const actions = mine && isUser && (
    <Button icon="plus" onClick={add}>
      Add a passkey
    </Button>
  );
  return (
    <Card title={mine ? "Your passkeys" : "Everyone's passkeys"} actions={actions} flush>
      <Paged from={passkeys} empty={empty}>
        {(rows) => (
          <Table
            label="Passkeys"
            rows={rows}
            keyOf={({ id }) => id}
            columns={[
              {
                title: "Name",
                kind: "main",
                cell: ({ name, synced }) => (
                  <>
                    <strong>{name}</strong>
                    <small>{synced ? "Synced between devices" : "On one device"}</small>
                  </>
                ),
              },
              !mine && { title: "User", kind: "wide", cell: ({ email }) => email },
              { title: "Added", cell: ({ createdAt }) => <Time at={createdAt} as="date" /> },
              { title: "Last used", cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
              {
                title: "Actions",
                kind: "actions",
                cell: (passkey) => (
                  <>
                    <Button kind="quiet" icon="edit" label={`Rename ${passkey.name}`} onClick={() => rename(passkey)} />
                    <Button
                      kind="quiet"
                      icon="trash"
                      label={`Delete ${passkey.name}`}
                      onClick={() => remove(passkey)}
                    />
                  </>
                ),
              },
            ]}
          />
        )}
      </Paged>
    </Card>
  );
}
