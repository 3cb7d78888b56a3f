import { browserSupportsWebAuthn } from "@simplewebauthn/browser";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../api/client.ts";
import { signInWithPasskey } from "../../api/passkeys.ts";
import type { Me, SignInMethods } from "../../api/types.ts";
import { Button } from "../../components/button.tsx";
import { Input } from "../../components/fields.tsx";
import { Form } from "../../components/form.tsx";
import { Loaded, Notice } from "../../components/states.tsx";
import { useLoad } from "../../state/load.ts";
import { me, signedIn } from "../../state/session.ts";
import { CodeForm } from "./code.tsx";
import { FirstUser } from "./first-user.tsx";
import { Panel } from "./panel.tsx";

/** `again`: the session ended while the dashboard was open. */
export function SignIn({ again = false }: { again?: boolean }): VNode {
  const methods = useLoad<SignInMethods>("/auth/methods");
  return (
    <Loaded from={methods}>
      {(found) => <Ways methods={{ ...found, passkey: found.passkey && browserSupportsWebAuthn() }} again={again} />}
    </Loaded>
  );
}

function Ways({ methods, again }: { methods: SignInMethods; again: boolean }) {
  const [byToken, setByToken] = useState(!methods.hasUsers || me.get()?.method === "adminToken");
  const [founder, setFounder] = useState<Me | null>(null);
  const isNew = !methods.hasUsers && !again;
  const title = again ? "Your session has ended" : isNew ? "Welcome to Dropwatch" : "Sign in";
  const resume = again ? "Sign in to carry on where you were. " : "";

  if (founder) return <FirstUser caller={founder} methods={methods} />;
  if (byToken) {
    return (
      <Panel title={title} lead={`${resume}Enter the admin token that was printed when Dropwatch was first deployed.`}>
        {methods.adminToken ? (
          <TokenForm done={isNew ? setFounder : signedIn} />
        ) : (
          <Notice tone="bad">
            This deployment has no admin token. Set the Worker's ADMIN_TOKEN secret, and reload.
          </Notice>
        )}
        {methods.hasUsers && (
          <Button kind="quiet" onClick={() => setByToken(false)}>
            Sign in as a user
          </Button>
        )}
      </Panel>
    );
  }
  return (
    <Panel title={title} lead={resume || "Drops, expiries and the health of your domains."}>
      {methods.access && (
        <Notice tone="info">Cloudflare Access signs you in once an admin has added your address.</Notice>
      )}
      {methods.passkey && (
        <>
          <Form action="Sign in with a passkey" kind="plain" submit={async () => signedIn(await signInWithPasskey())} />
          <p class="or">or</p>
        </>
      )}
      <CodeForm canMail={methods.email} />
      {methods.adminToken && (
        <Button kind="quiet" onClick={() => setByToken(true)}>
          Use the admin token
        </Button>
      )}
    </Panel>
  );
}

function TokenForm({ done }: { done(caller: Me): void }) {
  return (
    <Form action="Sign in" submit={async ({ text }) => done(await api.post("/auth/token", { token: text("token") }))}>
      <Input label="Admin token" name="token" type="password" autocomplete="current-password" required />
    </Form>
  );
}
