import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, path, refusalOf } from "../../api/client.ts";
import { addPasskey } from "../../api/passkeys.ts";
import type { HandedCode, Me, SignInMethods } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { Input } from "../../components/fields.tsx";
import { Form } from "../../components/form.tsx";
import { signedIn } from "../../state/session.ts";
import { browserName } from "../../text/words.ts";
import { Panel } from "./panel.tsx";

/** Trades the admin token's session for that of a new admin. */
async function becomeUser(email: string): Promise<Me> {
  await api.post("/users", { email, role: "admin" }).catch((error) => {
    // A second try, after a later step failed, finds the user there.
    if (refusalOf(error).status !== 409) throw error;
  });
  const { code } = await api.post<HandedCode>(path`/users/${email}/code`);
  return api.post("/auth/code/verify", { email, code });
}

export function FirstUser({ caller, methods }: { caller: Me; methods: SignInMethods }): VNode {
  const [user, setUser] = useState<Me | null>(null);
  const skip = (
    <Button kind="quiet" onClick={() => signedIn(user ?? caller)}>
      Not now
    </Button>
  );
  if (!user) {
    return (
      <Panel
        title="Add yourself"
        lead="You will be the first admin. Keep the token somewhere safe: it is the way back in."
      >
        <Form
          action="Create my account"
          others={skip}
          submit={async ({ text }) => (methods.passkey ? setUser : signedIn)(await becomeUser(text("email")))}
        >
          <Input label="Email address" name="email" type="email" autocomplete="email" required />
        </Form>
      </Panel>
    );
  }
  const otherwise = methods.email
    ? "Without one, you sign in with a code by email."
    : "No email sender is set up yet, so without one you will need the token again.";
  return (
    <Panel title="Add a passkey" lead={`Sign in with your fingerprint, face or PIN. ${otherwise}`}>
      <Form
        action="Add a passkey"
        others={skip}
        submit={() => addPasskey(browserName(navigator.userAgent).slice(0, 100)).then(() => signedIn(user))}
      />
    </Panel>
  );
}
