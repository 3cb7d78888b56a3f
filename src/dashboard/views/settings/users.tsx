import { Fragment, type VNode } from "preact";
import { useState } from "preact/hooks";
import { api, path } from "../../api/client.ts";
import type { HandedCode, User } from "../../api/types.ts";
import { Badge } from "../../components/badge.tsx";
import { Button } from "../../components/button.tsx";
import { askFirst, DialogForm, showDialog } from "../../components/dialog.tsx";
import { Check, Group, Input } from "../../components/fields.tsx";
import type { Entries } from "../../components/form.tsx";
import { Card } from "../../components/layout.tsx";
import { showOnce } from "../../components/secret.tsx";
import { Empty, Paged } from "../../components/states.tsx";
import { Table } from "../../components/table.tsx";
import { Time } from "../../components/time.tsx";
import { toast } from "../../components/toast.tsx";
import { usePages } from "../../state/load.ts";
import { me } from "../../state/session.ts";
import { inWords } from "../../text/words.ts";
import { Passkeys } from "./passkeys.tsx";
import { Sessions } from "./sessions.tsx";

type Changed = () => Promise<void>;

export function Users(): VNode {
  const users = usePages<User>("/users");
  const [revision, setRevision] = useState(0);
  // A change to a user may have ended their sessions and passkeys too.
  const changed = () => users.reload().then(() => setRevision((old) => old + 1));
  const add = (
    <Button kind="primary" icon="plus" onClick={() => showDialog("Add a user", <NewUser changed={changed} />)}>
      Add a user
    </Button>
  );
  return (
    <>
      <Card title="Users" actions={add} flush>
        <Paged
          from={users}
          empty={
            <Empty icon="key" title="No user yet">
              Add yourself, so that the admin token can stay in the safe.
            </Empty>
          }
        >
          {(rows) => (
            <Table
              label="Users"
              rows={rows}
              keyOf={({ email }) => email}
              columns={[
                {
                  title: "User",
                  kind: "main",
                  cell: ({ email, disabled }) => (
                    <>
                      <strong>{email}</strong> {disabled && <Badge icon="barred">Disabled</Badge>}
                    </>
                  ),
                },
                { title: "Role", cell: ({ role }) => inWords(role) },
                { title: "Last sign-in", cell: ({ lastSignInAt }) => <Time at={lastSignInAt} /> },
                { title: "Actions", kind: "actions", cell: (user) => <Actions user={user} changed={changed} /> },
              ]}
            />
          )}
        </Paged>
      </Card>
      <Fragment key={revision}>
        <Sessions />
        <Passkeys />
      </Fragment>
    </>
  );
}

function RoleField({ initial }: { initial: User["role"] }) {
  return (
    <Group label="Role">
      <Check
        type="radio"
        name="role"
        value="viewer"
        initial={initial === "viewer"}
        label="Viewer"
        help="Reads and looks names up."
      />
      <Check
        type="radio"
        name="role"
        value="admin"
        initial={initial === "admin"}
        label="Admin"
        help="Changes everything."
      />
    </Group>
  );
}

function NewUser({ changed }: { changed: Changed }) {
  async function add({ text }: Entries) {
    await api.post("/users", { email: text("email"), role: text("role") });
    toast("The user was added. No mail was sent, so tell them where to sign in.");
    await changed();
  }
  return (
    <DialogForm action="Add the user" submit={add}>
      <Input label="Email address" name="email" type="email" required />
      <RoleField initial="viewer" />
    </DialogForm>
  );
}

function EditUser({ user, changed }: { user: User; changed: Changed }) {
  const url = path`/users/${user.email}`;
  async function save({ text, has, isEdited }: Entries) {
    if (isEdited("role")) await api.patch(url, { role: text("role") });
    if (isEdited("disabled")) await api.post(`${url}/${has("disabled") ? "disable" : "enable"}`);
    if (has("signOut")) await api.post(`${url}/sessions/revoke-all`);
    await changed();
  }
  return (
    <DialogForm action="Save" submit={save}>
      <RoleField initial={user.role} />
      <Check
        name="disabled"
        initial={user.disabled}
        label="Disabled"
        help="Ends their sessions, and suspends their passkeys and API tokens."
      />
      <Check name="signOut" label="End all of their sessions now" />
    </DialogForm>
  );
}

function Actions({ user, changed }: { user: User; changed: Changed }) {
  const { email, disabled } = user;
  async function handCode() {
    const { code } = await api.post<HandedCode>(path`/users/${email}/code`);
    showOnce("One-time code", `${email} can sign in with it once, within an hour, at ${location.origin}/login.`, {
      Code: code,
    });
  }
  const remove = () =>
    askFirst({
      title: `Delete ${email}?`,
      effect: "Their sessions, passkeys and API tokens are deleted too.",
      action: "Delete",
      run: () => api.delete(path`/users/${email}`).then(changed),
    });
  return (
    <>
      {!disabled && (
        <Button icon="key" label={`Sign-in code for ${email}`} onClick={handCode}>
          Sign-in code
        </Button>
      )}
      {me.get()?.email !== email && (
        <>
          <Button
            kind="quiet"
            icon="edit"
            label={`Edit ${email}`}
            onClick={() => showDialog(email, <EditUser user={user} changed={changed} />)}
          />
          <Button kind="quiet" icon="trash" label={`Delete ${email}`} onClick={remove} />
        </>
      )}
    </>
  );
}
